// A browser's own RegExp cannot be stopped, and `^(a+)+$` holds it for hours. This follows all ways through a
// pattern at once, as a set of positions in the text, and counts its steps.
import { RegExpParser, type AST } from '@eslint-community/regexpp';
import { quote, refuse } from './limits.js';

const MAX_PATTERN_LENGTH = 1000;
const MAX_PATTERN_STEPS = 100_000;

type Positions = ReadonlySet<number>;

class Matcher {
  steps = 0;
  readonly #characters: readonly string[];
  readonly #tests = new Map<string, RegExp>();

  constructor(
    text: string,
    private readonly flags: string,
  ) {
    this.#characters = flags ? [...text] : text.split('');
  }

  /** Every position up to one. */
  upTo(last = this.#characters.length): Positions {
    this.#count(last);
    return new Set(Array.from({ length: last + 1 }, (_, index) => index));
  }

  /** Where a match of any of the alternatives can end. */
  either(alternatives: readonly AST.Alternative[], from: Positions): Positions {
    const ends = alternatives.map(({ elements }) =>
      elements.reduce((at, element) => (at.size ? this.#after(element, at) : at), from),
    );
    return new Set(ends.flatMap((each) => [...each]));
  }

  #after(element: AST.Element, from: Positions): Positions {
    this.#count(from.size);
    switch (element.type) {
      case 'Group':
        if (element.modifiers) refuse('A pattern cannot change its flags.');
        return this.either(element.alternatives, from);
      case 'CapturingGroup':
        return this.either(element.alternatives, from);
      case 'Quantifier':
        return this.#repeat(element, from);
      case 'Assertion':
        return new Set([...from].filter((at) => this.#holds(element, at)));
      case 'Backreference':
        return refuse('A pattern cannot have a backreference.');
      default: {
        // Alone, an escape such as `\1` could mean something else.
        const source = element.type === 'Character' ? this.#escape(element.value) : element.raw;
        return new Set([...from].filter((at) => this.#isAt(source, at)).map((at) => at + 1));
      }
    }
  }

  #repeat({ element, min, max }: AST.Quantifier, from: Positions): Positions {
    let edge = from;
    for (let count = 0; count < min && edge.size; count++) edge = this.#after(element, edge);
    const reached = new Set(edge);
    for (let count = min; count < max && edge.size; count++) {
      edge = new Set([...this.#after(element, edge)].filter((at) => !reached.has(at)));
      for (const at of edge) reached.add(at);
    }
    return reached;
  }

  #holds(assertion: AST.Assertion, at: number): boolean {
    switch (assertion.kind) {
      case 'start':
        return at === 0;
      case 'end':
        return at === this.#characters.length;
      case 'word':
        return (this.#isAt('\\w', at - 1) !== this.#isAt('\\w', at)) !== assertion.negate;
      case 'lookahead':
        return this.either(assertion.alternatives, new Set([at])).size > 0 !== assertion.negate;
      case 'lookbehind':
        return this.either(assertion.alternatives, this.upTo(at)).has(at) !== assertion.negate;
    }
  }

  #escape(code: number): string {
    return this.flags ? `\\u{${code.toString(16)}}` : `\\u${code.toString(16).padStart(4, '0')}`;
  }

  /** One character against one class is safe to leave to the browser. */
  #isAt(source: string, at: number): boolean {
    if (!this.#tests.has(source)) this.#tests.set(source, new RegExp(source, this.flags));
    return this.#tests.get(source)!.test(this.#characters[at] ?? '');
  }

  #count(steps: number): void {
    if ((this.steps += steps) > MAX_PATTERN_STEPS)
      refuse(`A pattern takes more than ${MAX_PATTERN_STEPS} steps to match.`);
  }
}

/**
 * Like `new RegExp(pattern).test(text)`, in bounded time.
 *
 * @param spend Hears how many steps it took, even if it gave up.
 */
export function matches(pattern: string, text: string, spend: (steps: number) => void): boolean {
  if (pattern.length > MAX_PATTERN_LENGTH)
    refuse(`The pattern ${quote(pattern)} is longer than ${MAX_PATTERN_LENGTH} characters.`);
  const unicode = /\\[pPu]\{/.test(pattern);
  const matcher = new Matcher(text, unicode ? 'u' : '');
  try {
    const { alternatives } = new RegExpParser().parsePattern(pattern, 0, pattern.length, { unicode });
    return matcher.either(alternatives, matcher.upTo()).size > 0;
  } finally {
    spend(pattern.length + Math.min(matcher.steps, MAX_PATTERN_STEPS));
  }
}
