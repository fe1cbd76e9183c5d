import { isRecord, toText } from '../json/values.js';
import { adapterOf } from './adapters/index.js';
import type { Interrupt } from './types.js';

const HEADLINES = ['message', 'question', 'prompt', 'description', 'title', 'text', 'hint', 'reason'];
const MAX_LENGTH = 2000;

/** A value as lines for a person: its question, if it has one, and then its other fields. */
function linesOf(value: unknown, isBrief: boolean): string[] {
  if (Array.isArray(value)) return value.flatMap((each) => linesOf(each, isBrief));
  if (!isRecord(value)) return value == null ? [] : [toText(value)];
  const headline = HEADLINES.find((key) => value[key] && typeof value[key] === 'string');
  const others = Object.entries(value).filter(
    ([key, member]) => key !== headline && member != null && !/^(heddle|response_?schema)$/i.test(key),
  );
  // An adapter keeps its details under a name of its own.
  if (!headline && others.length === 1 && isRecord(others[0]![1])) return linesOf(others[0]![1], isBrief);
  const rows = isBrief ? [] : others.map(([key, member]) => `${key}: ${toText(member)}`);
  return headline ? [value[headline] as string, ...rows] : rows;
}

/**
 * Gives a question that has no `message` one, from what its adapter put in `metadata`.
 *
 * @param showsCall The question is about a call that the user can see, so it needs no other details.
 */
export function withMessage(interrupt: Interrupt, showsCall: boolean): Interrupt {
  if (interrupt.message) return interrupt;
  const subject = adapterOf(interrupt)?.subject;
  const text = linesOf(subject ? subject(interrupt) : interrupt.metadata, showsCall).join('\n');
  if (!text) return interrupt;
  return {
    ...interrupt,
    message: text.length > MAX_LENGTH ? `${text.slice(0, MAX_LENGTH)}…` : text,
  };
}
