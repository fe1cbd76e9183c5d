import { ExpressionParser } from '@a2ui/web_core/expressions';
import { isRecord, mapValues, own } from '../json/values.js';
import { asText, FUNCTIONS, VALIDATORS, type Caller } from './functions.js';
import { MAX_DEPTH, quote, refuse, type Budget } from './limits.js';
import type { Version } from './operations.js';
import type { Surface } from './surface.js';

/** Where in the data a component stands: at its root, or on an item of a template's list. */
export interface Scope {
  readonly path: string;
  readonly index?: number;
}

/** What one drawing, or one action, shares. */
export interface Setting {
  readonly surface: Surface;
  readonly budget: Budget;
  readonly locale: string | undefined;
  readonly openUrl?: (url: string) => void;
}

const templates = /* @__PURE__ */ new WeakMap<Budget, Map<string, unknown[]>>();

export const pathIn = (scope: Scope, path: string): string =>
  path.startsWith('/') ? path : `${scope.path}/${path === '.' ? '' : path}`;

/** The path of a binding. The middleware calls every message 0.9, so that takes 1.0's form too. */
export function boundPath(value: unknown, version: Version): string | undefined {
  if (!isRecord(value)) return undefined;
  const path = value['@path'] ?? (version === '0.9' && Object.keys(value).length === 1 && value.path);
  return typeof path === 'string' ? path : undefined;
}

function calledName(value: Readonly<Record<string, unknown>>, version: Version): string | undefined {
  const name = value['@call'] ?? (version === '0.9' && value.call);
  return typeof name === 'string' ? name : undefined;
}

export const isDynamic = (value: unknown, version: Version): boolean =>
  isRecord(value) && (boundPath(value, version) ?? calledName(value, version)) !== undefined;

export const isAction = (value: unknown): value is Record<string, unknown> =>
  isRecord(value) && Object.keys(value).length === 1 && isRecord(value.event ?? value.functionCall);

/** Works out the values of one component: literals, bindings and calls. */
export class Evaluator implements Caller {
  readonly locale: Caller['locale'];
  readonly budget: Budget;
  readonly index: Caller['index'];
  readonly openUrl: Caller['openUrl'];
  readonly #surface: Surface;
  #depth = 0;

  constructor(
    { surface, budget, locale, openUrl }: Setting,
    private readonly scope: Scope,
    private readonly version: Version,
  ) {
    this.#surface = surface;
    this.budget = budget;
    this.locale = locale;
    this.openUrl = openUrl;
    this.index = scope.index;
  }

  /** An action inside the value is left as it is, to be worked out when it is taken. */
  evaluate(value: unknown, version = this.version): unknown {
    if (typeof value !== 'object' || !value || (!this.openUrl && isAction(value)))
      return this.budget.copy(value);
    this.budget.step();
    if (Array.isArray(value)) return value.map((item) => this.evaluate(item, version));
    const record = value as Record<string, unknown>;
    const path = boundPath(record, version);
    if (path !== undefined)
      return this.budget.copy(this.#surface.read(pathIn(this.scope, this.budget.text(path))));
    const name = calledName(record, version);
    if (name !== undefined) return this.#call(name, isRecord(record.args) ? record.args : {}, version);
    return Object.fromEntries(
      Object.entries(record).map(([key, member]) => [
        version === '1.0' ? key.replace(/^@@/, '@') : key,
        this.evaluate(member, version),
      ]),
    );
  }

  interpolate(template: string): string {
    // The parser gives bindings and calls in 0.9's form.
    return this.#parse(template)
      .map((part) => asText(this.evaluate(part, '0.9')))
      .join('');
  }

  #parse(template: string): unknown[] {
    const parsed = templates.get(this.budget) ?? new Map<string, unknown[]>();
    templates.set(this.budget, parsed);
    if (!parsed.has(template)) {
      // At worst the parser reads the text again for each expression in it.
      this.budget.step((template.length * Math.min(template.split('${').length, MAX_DEPTH)) / 16);
      parsed.set(template, new ExpressionParser().parse(template));
    }
    return parsed.get(template)!;
  }

  #call(name: string, args: Readonly<Record<string, unknown>>, version: Version): unknown {
    const validator = own(VALIDATORS, name);
    const implementation =
      validator ?? own(FUNCTIONS, name) ?? refuse(`The function ${quote(name)} is not in the catalog.`);
    try {
      if (++this.#depth > MAX_DEPTH) refuse(`Calls nest more than ${MAX_DEPTH} levels deep.`);
      const result = implementation(
        mapValues(args, (each) => this.evaluate(each, version)),
        this,
      );
      return validator && this.version === '1.0' ? { valid: result } : result;
    } finally {
      this.#depth--;
    }
  }
}
