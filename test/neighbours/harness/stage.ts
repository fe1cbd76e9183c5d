import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Chat, ChatOptions, ClientOptions } from 'heddle';
import { remoteAgent } from 'heddle/server';
import { onTestFailed } from 'vitest';
import { startRuntime, testClient } from '../../runtime.js';
import { isPython, pathIn } from './environment.js';
import type { MockModel } from './model.js';
import type { Neighbour } from './neighbour.js';
import { tap } from './tap.js';

/** A way from a chat to a framework. Only an adapter in JavaScript can be a runtime's own agent. */
export type Way = 'agentUrl' | 'remoteAgent' | 'its adapter in a runtime';

export const waysTo = ({ folder }: Neighbour): Way[] => [
  'agentUrl',
  'remoteAgent',
  ...(isPython(folder) ? [] : (['its adapter in a runtime'] as const)),
];

/** One test's connection to a framework, and what can be seen of its effects. */
export interface Stage {
  readonly model: MockModel;
  readonly storesThreads: boolean;
  /** A chat in a client of its own, as a page that has just loaded. */
  open(options?: ChatOptions<any>): Chat<any>;
  /** Disposes of those clients, as closing their pages would. */
  closePages(): void;
  /** How many runs those chats have seen begin. */
  runs(): number;
  dropped(): string[];
  /** What Heddle has warned of or logged, in the browser and on the server. */
  complaints(): string[];
}

/** @param variant The path of one of the framework's other agents. */
export async function setStage(neighbour: Neighbour, way: Way, variant = ''): Promise<Stage> {
  const endpoint = await tap(`${neighbour.url}/${variant}`);
  const runtime =
    way === 'remoteAgent'
      ? await startRuntime(remoteAgent({ url: endpoint.url }), { generateThreadNames: undefined })
      : undefined;
  const isHosted = way === 'its adapter in a runtime';
  const address: ClientOptions =
    way === 'agentUrl' ? { agentUrl: endpoint.url } : { url: runtime?.url ?? `${neighbour.url}/api/heddle` };
  const clients: ReturnType<typeof testClient>[] = [];
  let runs = 0;

  onTestFailed(({ task }) => {
    const wire = endpoint.exchanges.map(({ request, response }) => `POST ${request}\n\n${response}`);
    const prompts = neighbour.model.prompts.map((prompt) => `MODEL ${JSON.stringify(prompt)}`);
    const folder = pathIn(neighbour.folder, 'failures');
    mkdirSync(folder, { recursive: true });
    const file = join(folder, `${task.fullTestName.replace(/\W+/g, '-')}.log`);
    writeFileSync(file, [...wire, ...prompts, neighbour.output].join('\n'));
  });

  return {
    model: neighbour.model,
    storesThreads: way !== 'agentUrl',
    open(options) {
      const client = testClient(address);
      clients.push(client);
      const chat = client.chat({ ...options, ...(isHosted && variant && { agentId: variant }) });
      chat.events$.subscribe(({ type }) => type === 'RUN_STARTED' && runs++);
      return chat;
    },
    closePages: () => clients.forEach((client) => client.dispose()),
    runs: () => runs,
    dropped: () => neighbour.dropped,
    complaints: () => [
      ...[...clients.flatMap(({ warnings }) => warnings), ...(runtime?.logged ?? [])].map(
        ({ message }) => message,
      ),
      ...(neighbour.output.match(/(?<=^Heddle logged: ).*/gm) ?? []),
    ],
  };
}
