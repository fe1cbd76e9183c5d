import { verifyEvents } from '@ag-ui/client';
import { EventSchemas } from '@ag-ui/core/schemas';
import type { ChatOptions } from 'heddle';
import { from, lastValueFrom } from 'rxjs';
import { expect, test } from 'vitest';
import { sse } from './backends.js';
import { listen } from './runtime.js';
import { routes } from './wire.js';

type Route = (typeof routes)[number];
type Played = Awaited<ReturnType<typeof play>>;

/** What an agent sends, and what must come of it. Objects are matched as subsets, and `state` exactly. */
export interface Case {
  /** `RUN_STARTED` and `RUN_FINISHED` get the request's ids, unless they have their own. */
  stream: object[];
  options?: ChatOptions<any>;
  prompt?: unknown;
  /** All messages but the prompt and those before it. */
  replies: object[];
  state?: unknown;
  /** By default `idle`, or `error` if there is one. */
  status?: string;
  error?: { code: string; message?: string };
  run?: object;
  request?: object;
  /** The types of the events that reach the app. */
  delivered?: string[];
  /** Each is part of some warning. Without any, there must be no warning. */
  warnings?: string[];
  check?: (played: Played) => unknown;
}

export const STARTED = { type: 'RUN_STARTED' };
export const FINISHED = { type: 'RUN_FINISHED' };
export const run = (...events: object[]) => [STARTED, ...events, FINISHED];

const event =
  (type: string, ...names: string[]) =>
  (...values: unknown[]): object =>
    Object.assign(
      { type },
      ...values.map((value, index) => (index < names.length ? { [names[index]!]: value } : value)),
    );

// Each takes the values of these fields, and then an object of any others.
export const start = event('TEXT_MESSAGE_START', 'messageId');
export const text = event('TEXT_MESSAGE_CONTENT', 'messageId', 'delta');
export const end = event('TEXT_MESSAGE_END', 'messageId');
export const chunk = event('TEXT_MESSAGE_CHUNK', 'delta');
export const call = event('TOOL_CALL_START', 'toolCallId', 'toolCallName');
export const args = event('TOOL_CALL_ARGS', 'toolCallId', 'delta');
export const callEnd = event('TOOL_CALL_END', 'toolCallId');
export const callChunk = event('TOOL_CALL_CHUNK', 'toolCallId', 'delta');
export const result = event('TOOL_CALL_RESULT', 'messageId', 'toolCallId', 'content');
export const snapshot = event('STATE_SNAPSHOT', 'snapshot');
export const patch = event('STATE_DELTA', 'delta');
export const messages = event('MESSAGES_SNAPSHOT', 'messages');
export const activity = event('ACTIVITY_SNAPSHOT', 'messageId', 'activityType', 'content');
export const failure = event('RUN_ERROR', 'message');

export const say = (id: string, content: string) => [start(id), text(id, content), end(id)];
export const said = (id: string, content: string) => ({ id, role: 'assistant', content });
export const SAYING = ['TEXT_MESSAGE_START', 'TEXT_MESSAGE_CONTENT', 'TEXT_MESSAGE_END'];
export const inRun = (...types: string[]) => ['RUN_STARTED', ...types, 'RUN_FINISHED'];

/** An endpoint that sends a stream as it is, with no start or end of its own. */
async function serveVerbatim(stream: any[]) {
  const requests: any[] = [];
  const { url } = await listen(async (request, response) => {
    const input = JSON.parse(Buffer.concat(await request.toArray()).toString());
    const { threadId, runId } = input;
    const withIds = (each: any) =>
      [STARTED.type, FINISHED.type].includes(each.type) ? { threadId, runId, ...each } : each;
    requests.push(input);
    response.writeHead(200, { 'content-type': 'text/event-stream' }).end(sse(stream.map(withIds)));
  });
  return { url, requests };
}

async function play(route: Route, { stream, options, prompt = 'Go on' }: Case) {
  const { url, requests } = await serveVerbatim(stream);
  const { client, warned: warnings } = await route.reach(url);
  const chat = client.chat<any>(options);
  const events: any[] = [];
  chat.events$.subscribe((each) => events.push(each));
  await chat.send(prompt as string);
  const last = (type: string) => events.findLast((each) => each.type === type);
  return { chat, events, last, warnings, requests };
}

export async function verify(route: Route, expected: Case) {
  const played = await play(route, expected);
  const { events, requests, warnings } = played;
  const { messages, state, status, error, run } = played.chat.snapshot;
  const sent = new Set(requests[0]!.messages.map(({ id }) => id));

  expect(messages.filter(({ id }) => !sent.has(id))).toMatchObject(expected.replies);
  expect({ status, error }).toMatchObject({
    status: expected.status ?? (expected.error ? 'error' : 'idle'),
    error: expected.error,
  });
  expect(requests).toMatchObject([expected.request ?? {}]);
  if ('state' in expected) expect(state).toEqual(expected.state);
  if (expected.run) expect(run).toMatchObject(expected.run);
  if (expected.delivered) expect(events.map(({ type }) => type)).toEqual(expected.delivered);
  // What follows a run's end is read after `send` has resolved.
  for (const part of expected.warnings ?? []) await expect.poll(() => warnings().join('\n')).toContain(part);
  if (!expected.warnings) expect(warnings()).toEqual([]);

  // Whatever came in, the app gets what the reference client accepts.
  for (const each of events) expect(EventSchemas.parse(each)).toEqual(each);
  await lastValueFrom(from(events).pipe(verifyEvents(false)));
  await expected.check?.(played);
}

const cases =
  (verdict: string) =>
  (name: string, ...all: Case[]) =>
    test.each(routes)(`${name} ${verdict} $name`, async (route) => {
      for (const each of all) await verify(route, each);
    });

/** A stream of AG-UI's suite that ends as the suite expects. */
export const conforms = cases('conforms on');
/** A stream that `docs/conformance.md` lists as a departure, with what Heddle does instead. */
export const departs = cases('departs on');
/** A departure from the specification that no stream covers. */
export const differs = cases('on');
