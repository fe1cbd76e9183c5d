// A runtime stores a file apart from the log. In the log's JSON, a mark takes the place of the file's base64.

const PREFIX = 'heddle-file:';

/** A mark counts only as a whole value, or as the data of a URL, and so never inside what someone wrote. */
const MARK = /(?<=":"|;base64,)heddle-file:([\da-f]{64})(?=")/g;

export const fileMark = (id: string): string => PREFIX + id;

export const hasFileMarks = (json: string): boolean => json.includes(PREFIX);

export const fileIdsIn = (json: string): string[] =>
  hasFileMarks(json) ? [...new Set(Array.from(json.matchAll(MARK), ([, id]) => id!))] : [];

/** Puts files back in a JSON text, as base64. One that is not known keeps its mark. */
export const withFiles = (json: string, base64Of: (id: string) => string | undefined): string =>
  json.replace(MARK, (mark, id: string) => base64Of(id) ?? mark);
