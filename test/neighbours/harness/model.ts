import { once } from 'node:events';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { gate } from '../../runtime.js';
import { gemini, openai, type Call, type Prompt } from './dialects.js';

/** What the model says to a message that it has no tool for. */
export const replyTo = (text: string): string => `You said: ${text}`;

/** The last line of a message, since some frameworks put the shared state above the user's words. */
export const wordsOf = (text: string): string => text.trim().split('\n').at(-1)!;

function callFor(words: string, tools: readonly string[]): Call | undefined {
  const [, verb, object] = /^(Weather in|Dim the|Note|Drop) (.+)/.exec(words) ?? [];
  if (verb === 'Weather in') return { name: 'get_weather', args: { city: object } };
  if (verb === 'Dim the') return { name: 'dim', args: { room: object } };
  if (verb === 'Drop') return { name: 'drop_table', args: { name: object } };
  if (verb !== 'Note') return undefined;
  // Mastra shares state through a tool of its own.
  return tools.includes('updateWorkingMemory')
    ? { name: 'updateWorkingMemory', args: { memory: { note: object } } }
    : { name: 'write_note', args: { note: object } };
}

function decide({ messages, tools }: Prompt): string | Call {
  const last = messages.findLast(({ role }) => role !== 'system');
  if (last?.role === 'tool') return `The tool said: ${last.text}`;
  if (last?.role !== 'user') return 'Nobody asked me anything.';
  // CrewAI asks a model which outcome an answer means.
  const outcome = /^Feedback: (\w+)$/m.exec(last.text)?.[1];
  if (outcome) return JSON.stringify({ outcome });
  return callFor(wordsOf(last.text), tools) ?? replyTo(wordsOf(last.text));
}

function refuse(response: ServerResponse, message: string): void {
  response.writeHead(400, { 'content-type': 'application/json' });
  response.end(JSON.stringify({ error: { code: 400, message, status: 'INVALID_ARGUMENT' } }));
}

/** A reply that stops after its first word. */
export interface Pause {
  /** Lets the rest of it go out. */
  resume(): void;
  /** Whether the framework has hung up on it. */
  isAbandoned: boolean;
}

/** The APIs of OpenAI and Gemini on loopback, with a model that obeys a few commands and repeats the rest. */
export class MockModel {
  /** What it has been asked since the last `reset`. */
  prompts: Prompt[] = [];
  /** While this is set, it refuses every request. */
  isBroken = false;
  #pauseNext?: (response: ServerResponse) => Promise<void>;

  readonly #server = createServer(async (request, response) => {
    const body = JSON.parse(Buffer.concat(await request.toArray()).toString());
    const dialect = request.url!.endsWith('/chat/completions') ? openai : gemini;
    const prompt = dialect.read(body);
    this.prompts.push(prompt);
    const fault = this.isBroken ? 'The model is out of order.' : prompt.fault;
    if (fault) return refuse(response, fault);

    const reply = decide(prompt);
    const writer = dialect.write(response, body);
    if (typeof reply !== 'string') return writer.end([reply]);
    const [first, ...rest] = reply.split(/(?= )/);
    writer.text(first!);
    await this.#pauseNext?.(response);
    rest.forEach(writer.text);
    writer.end();
  });

  async start(): Promise<string> {
    await once(this.#server.listen(0, '127.0.0.1'), 'listening');
    return `http://127.0.0.1:${(this.#server.address() as AddressInfo).port}`;
  }

  pauseNextReply(): Pause {
    const { wait, open } = gate();
    const pause = { resume: open, isAbandoned: false };
    this.#pauseNext = (response) => {
      this.#pauseNext = undefined;
      response.on('close', () => (pause.isAbandoned = !response.writableEnded));
      return wait;
    };
    return pause;
  }

  reset(): void {
    this.prompts = [];
    this.isBroken = false;
    this.#pauseNext = undefined;
  }

  close(): void {
    this.#server.close().closeAllConnections();
  }
}
