import { RunAgentInputSchema } from '@ag-ui/core/schemas';
import { HeddleError, type RunAgentInput } from 'heddle';
import { z } from 'zod';
import { isRecord, tryParse } from '#basics';
import { isFromHeddle, type EventOf } from '#protocol';
import { readEvent, withTypedMedia } from '#intake';

const printable = z.string().regex(/^[^\p{Cc}\p{Cs}]*$/u, 'must have no control characters');
const count = z.number().int().min(0);

/** `.` and `..` would not survive as a part of a path. */
export const idSchema = printable
  .min(1)
  .max(200)
  .refine((id) => id !== '.' && id !== '..', 'must not be . or ..');

const subscriptionSchema = z.object({
  id: count,
  // A bad id fails its own subscription later, and not the connection that others share.
  threadId: z.string().optional(),
  after: count.optional(),
  createdAt: printable.max(40).optional(),
  edition: count.optional(),
  compact: z.boolean().optional(),
});

export const clientFrameSchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('auth'), ticket: printable.max(64) }),
  subscriptionSchema.extend({ type: z.literal('subscribe') }),
  z.object({ type: z.literal('unsubscribe'), id: count }),
]);

export const liveRequestSchema = z.object({ subscriptions: z.array(subscriptionSchema).max(1000) });

export const topicSchema = z.object({ threadId: idSchema.optional() });

export const stopSchema = z.object({ runId: idSchema });

/** PostgreSQL's JSON has no place for these. */
const UNSTORABLE = /(?<!\\)(?:\\\\)*\\u(0000|d[89a-f])/;

const metadataSchema = z
  .record(z.string(), z.json())
  .refine((value) => JSON.stringify(value).length <= 4096, 'must be at most 4,096 characters of JSON')
  .refine((value) => !UNSTORABLE.test(JSON.stringify(value).slice(0, 4096)), 'must be well-formed text');

const metadataFilterSchema = metadataSchema.refine(
  (filter) => Object.values(filter).every((value) => typeof value !== 'object' || value === null),
  'can be filtered only by strings, numbers, booleans and null',
);

export const feedbackSchema = z.object({
  rating: z.enum(['up', 'down']).nullable(),
  comment: z
    .string()
    .trim()
    .max(2000)
    .regex(/^[^\0\p{Cs}]*$/u, 'must be well-formed text')
    .optional(),
});

export const threadChangesSchema = z
  .object({
    name: z.string().trim().min(1).max(200).pipe(printable).optional(),
    archived: z.boolean().optional(),
    metadata: metadataSchema.optional(),
  })
  .refine((changes) => Object.keys(changes).length > 0, 'must have name or archived, or metadata');

export const listQuerySchema = z.object({
  agentId: idSchema.optional(),
  includeArchived: z.stringbool().optional(),
  limit: z.coerce.number().int().min(1).max(200).default(50),
  cursor: z.string().max(2000).optional(),
  query: z.string().max(500).optional(),
  metadata: z.preprocess((text) => tryParse(String(text)), metadataFilterSchema).optional(),
});

export const eventsQuerySchema = z.object({ after: z.coerce.number().int().min(0).default(0) });

const runIdsSchema = z.object({ threadId: idSchema, runId: idSchema, parentRunId: idSchema.optional() });

const extensionsSchema = z.object({
  system: z.string().optional(),
  model: z.string().optional(),
  responseSchema: z.record(z.string(), z.unknown()).optional(),
  streamState: z
    .array(z.object({ tool: z.string(), argument: z.string().optional(), stateKey: z.string() }))
    .max(100)
    .optional(),
  ephemeral: z.boolean().optional(),
  fromStart: z.boolean().optional(),
  messageFollows: z.boolean().optional(),
  unprompted: z.boolean().optional(),
  appendOnly: z.boolean().optional(),
  threadMetadata: metadataSchema.optional(),
});

interface Checker<Value> {
  safeParse(
    value: unknown,
  ):
    | { success: true; data: Value }
    | { success: false; error: { issues: readonly { path: readonly PropertyKey[]; message: string }[] } };
}

/** @throws `invalid`, naming the first few faults. */
export function check<Value>(schema: Checker<Value>, value: unknown): Value {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const faults = result.error.issues
    .slice(0, 3)
    .map(({ path, message }) => [path.join('.'), message].filter(Boolean).join(': '));
  throw new HeddleError('invalid', `The request is not valid. ${faults.join('; ')}.`);
}

/** Clients in some languages write `null` for each field that they leave out. */
const withoutNulls = (value: unknown): unknown =>
  isRecord(value) ? Object.fromEntries(Object.entries(value).filter(([, member]) => member !== null)) : value;

const LONGEST_LIST = 1000;

/** Each fault costs zod far more memory than its text, so long lists are tried a slice at a time, up to the first. */
function checkInSlices(request: Record<string, unknown>): void {
  for (const key of ['messages', 'tools', 'context', 'resume']) {
    const list: unknown[] = Array.isArray(request[key]) ? request[key] : [];
    const countOf = (item: unknown): number =>
      isRecord(item)
        ? [item.content, item.toolCalls].reduce<number>(
            (sum, each) => sum + (Array.isArray(each) ? each.length : 0),
            1,
          )
        : 1;
    if (list.some((item) => countOf(item) > LONGEST_LIST))
      throw new HeddleError('limit', `A message has more than ${LONGEST_LIST} parts or calls.`);
    if (list.reduce<number>((sum, item) => sum + countOf(item), 0) <= LONGEST_LIST) continue;
    for (let at = 0; at < list.length; at += 10)
      check(RunAgentInputSchema, { threadId: '', runId: '', messages: [], [key]: list.slice(at, at + 10) });
  }
}

export function checkRunInput(body: unknown): RunAgentInput {
  const given = withoutNulls(body);
  if (isRecord(given) && Array.isArray(given.messages))
    given.messages = given.messages.map(withoutNulls).map(withTypedMedia);
  check(runIdsSchema, given);
  checkInSlices(given as Record<string, unknown>);
  const input = check<unknown>(RunAgentInputSchema, given) as RunAgentInput;
  if (isFromHeddle(input)) check(extensionsSchema, input.forwardedProps.heddle);
  // Only the fields that AG-UI defines go into the log.
  const { messages } = readEvent(
    { type: 'MESSAGES_SNAPSHOT', messages: input.messages },
    () => {},
  ) as EventOf<'MESSAGES_SNAPSHOT'>;
  if (messages.length < input.messages.length)
    throw new HeddleError('invalid', 'The request is not valid. A message has an empty id.');
  return { ...input, messages, tools: input.tools ?? [], context: input.context ?? [] };
}
