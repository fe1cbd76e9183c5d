import { HeddleError } from '../errors.js';
import { tryParse } from '../json/values.js';
import { missingPartOf } from '../schema/schema.js';
import { toValidation } from '../schema/validate.js';
import type { Catalog } from './catalog.js';
import type { ComponentDefinition } from './component.js';
import { checkNow, isAbsent, specsOf } from './props.js';

const ENTITIES: Record<string, string> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };

const unescape = (text: string): string =>
  text.replace(/&(lt|gt|amp|quot|apos);/g, (_, name: string) => ENTITIES[name]!);

function refuse(problem: string): never {
  throw new HeddleError('invalid', `In a <ui> example of the system prompt, ${problem}`);
}

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++)
      next.push(Math.min(next[j]! + 1, row[j + 1]! + 1, row[j]! + +(a[i] !== b[j])));
    row = next;
  }
  return row[b.length]!;
}

function suggest(wrong: string, choices: readonly string[]): string {
  const distance = (choice: string): number => editDistance(wrong.toLowerCase(), choice.toLowerCase());
  const [nearest] = [...choices].sort((a, b) => distance(a) - distance(b));
  if (!nearest) return '';
  return distance(nearest) <= 2 ? ` Did you mean "${nearest}"?` : ` Use one of: ${choices.join(', ')}.`;
}

/** Turns each `<ui><Card title="…">…</Card></ui>` in a prompt into the wire format. Throws `invalid`. */
export function compilePrompt(system: string, catalog: Catalog): string {
  let rest = system;

  function take(pattern: RegExp): RegExpExecArray | null {
    const match = pattern.exec(rest);
    if (match) rest = rest.slice(match.index + match[0].length);
    return match;
  }

  /** Reads up to the first closing brace at which the text is JSON: `{20}`, `{{"a":1}}` or just `{"a":1}`. */
  function readBraces(key: string): unknown {
    for (let end = rest.indexOf('}'); end >= 0; end = rest.indexOf('}', end + 1)) {
      const inner = tryParse(rest.slice(0, end));
      const value = inner === undefined ? tryParse(`{${rest.slice(0, end)}}`) : inner;
      if (value === undefined) continue;
      rest = rest.slice(end + 1);
      return value;
    }
    return refuse(`the value of "${key}" is not JSON.`);
  }

  function readProps(definition: ComponentDefinition): Record<string, unknown> {
    const { name } = definition;
    const specs = specsOf(definition);
    const given = new Map<string, unknown>();

    for (let match; (match = take(/^\s+([\w$-]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|(\{)))?/));) {
      const [, key = '', double, single, brace] = match;
      const spec =
        specs.find((candidate) => candidate.key === key) ??
        refuse(`<${name}> has no prop "${key}".${suggest(key, Object.keys(definition.props ?? {}))}`);
      const quoted = double ?? single;
      if (quoted === undefined) given.set(key, brace ? readBraces(key) : true);
      else given.set(key, (spec.takesText ? undefined : tryParse(unescape(quoted))) ?? unescape(quoted));
    }
    if (!/^\s*\/?>/.test(rest)) refuse(`<${name}> is malformed at "${rest.slice(0, 20)}".`);

    return Object.fromEntries(
      specs.map((spec) => {
        const value = given.get(spec.key);
        if (!isAbsent(spec, value)) {
          // A request need not wait for a validator only to check its examples.
          const error = missingPartOf(spec.schema)
            ? undefined
            : toValidation(checkNow(spec.schema, value)).error;
          if (error !== undefined) refuse(`the prop "${spec.key}" of <${name}> is invalid: ${error}`);
        } else if (spec.required) refuse(`<${name}> lacks its prop "${spec.key}".`);
        // The response schema has the model write null for what it leaves out.
        return [spec.key, value ?? null];
      }),
    );
  }

  function readElement(name: string, parent?: ComponentDefinition): unknown {
    const allowed = catalog.allowedIn(parent);
    const definition = catalog.get(name) ?? refuse(`<${name}> is not a component.${suggest(name, allowed)}`);
    if (!allowed.includes(name)) refuse(`<${name}> is not allowed in <${parent?.name ?? 'ui'}>.`);

    const props = readProps(definition);
    const isEmpty = take(/^\s*(\/?)>/)![1];
    let children: unknown;
    if (definition.children === 'text') {
      const match = isEmpty
        ? []
        : (take(RegExp(`^([^]*?)</${name}\\s*>`)) ?? refuse(`<${name}> is not closed.`));
      children = unescape(match[1] ?? '').trim();
    } else {
      const elements = isEmpty ? [] : readElements(definition);
      if (catalog.allowedIn(definition).length) children = elements;
    }
    return { [name]: { props, children } };
  }

  function readElements(parent?: ComponentDefinition): unknown[] {
    const name = parent?.name ?? 'ui';
    // A block that is closed with <ui> by mistake is clear enough.
    const closing = RegExp(`^\\s*</${parent ? '' : '?'}${name}\\s*>`);
    const elements: unknown[] = [];
    while (!take(closing)) {
      if (take(/^\s*<!--[^]*?-->/)) continue;
      if (/^\s*($|<\/|<ui>)/.test(rest)) refuse(`<${name}> is not closed.`);
      const tag =
        take(/^\s*<([\w-]+)/) ?? refuse(`<${name}> cannot hold the text "${rest.trim().slice(0, 20)}".`);
      elements.push(readElement(tag[1]!, parent));
    }
    return elements;
  }

  let compiled = '';
  // A <ui> that no tag follows is only being mentioned.
  for (let match; (match = take(/^([^]*?)<ui>(?=\s*<)/));)
    compiled += match[1] + JSON.stringify({ ui: readElements() });
  return compiled + rest;
}
