import { HeddleError } from '../../errors.js';
import { textOf } from '../../protocol/history.js';
import type { ThreadMetadata, ThreadPage } from '../../transport/frames.js';
import type { KeptThread } from './kept-thread.js';

const DEFAULT_PAGE = 50;
const LARGEST_PAGE = 200;

/** Without case or accents. Where a script has no spaces, a word may begin at any character. */
const wordsOf = (text: string): string[] =>
  text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .match(/\p{Lo}|[\p{Ll}\p{Lm}\p{N}]+/gu) ?? [];

function isFound({ summary, messages }: KeptThread, query: string): boolean {
  const said = messages.filter(({ role }) => role === 'user' || role === 'assistant').map(textOf);
  const words = wordsOf([summary.name, ...said].join(' '));
  const wanted = wordsOf(query);
  return wanted.length > 0 && wanted.every((start) => words.some((word) => word.startsWith(start)));
}

/** Sorts as a runtime's lists do, and so serves as a cursor. */
const placeOf = ({ summary }: KeptThread): string => `${summary.updatedAt} ${summary.id}`;

export const latestFirst = (threads: Iterable<KeptThread>): KeptThread[] =>
  [...threads].sort((a, b) => (placeOf(a) < placeOf(b) ? 1 : -1));

/** Answers `GET /threads`. */
export function listThreads(threads: Iterable<KeptThread>, search: URLSearchParams): ThreadPage {
  const { agentId, includeArchived, cursor, query, metadata = '{}', ...rest } = Object.fromEntries(search);
  const limit = Number(rest.limit ?? DEFAULT_PAGE);
  if (!Number.isInteger(limit) || limit < 1 || limit > LARGEST_PAGE)
    throw new HeddleError('invalid', `limit must be a whole number from 1 to ${LARGEST_PAGE}, not ${limit}.`);
  const members = Object.entries(JSON.parse(metadata) as ThreadMetadata);
  if (members.some(([, value]) => value && typeof value === 'object'))
    throw new HeddleError('invalid', 'metadata can be filtered only by strings, numbers, booleans and null.');

  const found = latestFirst(threads)
    .filter((thread) => !cursor || placeOf(thread) < cursor)
    .filter(
      ({ summary }) => (!agentId || summary.agentId === agentId) && (includeArchived || !summary.archived),
    )
    .filter(({ summary }) => members.every(([key, value]) => summary.metadata?.[key] === value))
    .filter((thread) => !query || isFound(thread, query));
  return {
    threads: found.slice(0, limit).map(({ summary }) => summary),
    nextCursor: found.length > limit ? placeOf(found[limit - 1]!) : null,
  };
}
