// Reads the A2UI messages in an activity. One that is wrong is left out, with the reason, and the others count.
import { messageOf } from '../errors.js';
import { isDeeperThan } from '../json/depth.js';
import { isRecord } from '../json/values.js';
import { memo } from '../memo.js';
import { MAX_DEPTH, MAX_OPERATIONS, quote, refuse } from './limits.js';

export type Version = '0.9' | '1.0';

const VERSIONS = new Map<unknown, Version>([
  [undefined, '0.9'],
  ['v0.9', '0.9'],
  ['0.9', '0.9'],
  ['v0.9.1', '0.9'],
  ['1.0', '1.0'],
  ['v1.0', '1.0'],
]);
const KINDS = ['createSurface', 'updateComponents', 'updateDataModel', 'deleteSurface'] as const;

export interface Operation {
  readonly kind: (typeof KINDS)[number];
  readonly version: Version;
  readonly surfaceId: string;
  readonly body: Readonly<Record<string, unknown>>;
}

function readOperation(message: unknown): Operation {
  if (!isRecord(message)) refuse('An A2UI message must be an object.');
  if (isDeeperThan(message, MAX_DEPTH)) refuse(`A message nests more than ${MAX_DEPTH} levels deep.`);
  const version =
    VERSIONS.get(message.version) ??
    refuse(`A2UI ${quote(message.version)} is not supported. Use 0.9 or 1.0.`);
  const kind =
    KINDS.find((each) => each in message) ??
    refuse(`The message ${quote(Object.keys(message).find((key) => key !== 'version'))} is not supported.`);
  const body = message[kind];
  if (!isRecord(body) || typeof body.surfaceId !== 'string') refuse(`${kind} needs a surfaceId.`);
  return { kind, version, surfaceId: body.surfaceId, body };
}

interface Reading {
  readonly operations: readonly Operation[];
  readonly problems: readonly string[];
}

/** @param content An activity's. It holds no messages while the interface is being built. */
export const readOperations = /* @__PURE__ */ memo((content: Readonly<Record<string, unknown>>): Reading => {
  const { a2ui_operations: messages = [] } = content;
  if (!Array.isArray(messages)) return { operations: [], problems: ['a2ui_operations must be a list.'] };
  const operations: Operation[] = [];
  const problems = messages.length > MAX_OPERATIONS ? [`It has more than ${MAX_OPERATIONS} messages.`] : [];
  for (const message of messages.slice(0, MAX_OPERATIONS)) {
    try {
      operations.push(readOperation(message));
    } catch (error) {
      problems.push(messageOf(error));
    }
  }
  return { operations, problems };
});
