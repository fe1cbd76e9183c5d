import fc from 'fast-check';
import type { Agent } from 'heddle/server';
import { describe, expect, test } from 'vitest';
import { unpack } from '#log';
import { graphAgent } from '../../../test/graph-agent.js';
import { lines, runInput, startProxy, startRuntime, testClient, until } from '../../../test/runtime.js';
import { databases } from '../../../test/stores.js';
import { piecesOf } from './pieces.js';

const isSnapshot = ({ type }: any) => /SNAPSHOT|RAW/.test(type);

/** The graph, and the snapshots that it has sent. */
function watchedGraph() {
  const sent: unknown[] = [];
  const agent: Agent = async function* (...args) {
    for await (const event of graphAgent(...args)) {
      if (isSnapshot(event)) sent.push(structuredClone(event));
      yield event;
    }
  };
  return { agent, sent };
}

test('any text comes back from its pieces, also through JSON', () => {
  const stretch = fc.string({ unit: 'binary', maxLength: 90, size: 'max' });
  const picks = fc.array(fc.nat(5), { maxLength: 12 });
  fc.assert(
    fc.property(fc.array(stretch, { minLength: 6, maxLength: 6 }), picks, picks, (stretches, ...orders) => {
      const [base, text] = orders.map((order) => order.map((at) => stretches[at]).join('')) as [
        string,
        string,
      ];
      const pieces = JSON.parse(Buffer.from(JSON.stringify(piecesOf(text, base))).toString());
      expect(unpack([base], { from: 0, into: 0, pieces })).toBe(text);
    }),
    { seed: 13, numRuns: 300 },
  );
});

describe.each(databases)('snapshots in $name', ({ create }) => {
  test('cost what they changed, in the store and on the wire', async () => {
    const store = (await create()).open();
    let [stored, received] = [0, 0];
    const append: typeof store.append = (appends) => {
      stored += JSON.stringify(appends).length;
      return store.append(appends);
    };
    const counting: typeof fetch = async (...args) => {
      const response = await fetch(...args);
      const count = new TransformStream({
        transform: (chunk, out) => ((received += chunk.length), out.enqueue(chunk)),
      });
      return new Response(response.body!.pipeThrough(count), response);
    };
    const { client } = await startRuntime(graphAgent, { store: { ...store, append } });
    const chat = client({ transport: 'sse', fetch: counting }).chat();
    const costs = [];
    for (let turn = 1; turn <= 60; turn++) {
      await chat.send(`Turn ${turn}`);
      if (turn === 6 || turn === 60) costs.push([stored, received]);
    }
    expect(chat.snapshot.messages).toHaveLength(120);
    for (const at of [0, 1]) expect(costs[1]![at]! / costs[0]![at]!).toBeLessThan(12);
  });

  test('are whole in events$, the routes and the export', async () => {
    const { agent, sent } = watchedGraph();
    const { client, get, request, runtime } = await startRuntime(agent, { store: (await create()).open() });
    const chat = client().chat({ threadId: 't' });
    const seen: unknown[] = [];
    chat.events$.subscribe((event) => seen.push(event));
    for (const text of ['One', 'Two', 'Three', 'Four']) await chat.send(text);
    chat.setState((state: any) => ({ ...state, mine: true }));
    await chat.regenerate();
    const stream = await (await request('POST', '/agent/default/run', runInput('t'))).text();
    await expect.poll(() => seen.filter(isSnapshot)).toEqual(sent);

    expect(
      stream
        .match(/(?<=^data: ).*/gm)!
        .map((json) => JSON.parse(json))
        .filter(isSnapshot),
    ).toEqual(sent.slice(-6));
    for (const after of [0, 27, 33, seen.length - 2])
      expect((await get(`/threads/t/events?after=${after}`)).events).toEqual(seen.slice(after));
    for await (const { events } of runtime.exportThreads('ann')) expect(events).toEqual(seen);
  });

  test('reach a client that comes late, and whose connection keeps breaking', async () => {
    const { client, url } = await startRuntime(graphAgent, { store: (await create()).open() });
    const writer = client().chat({ threadId: 't' });
    for (const text of ['One', 'Two', 'Three']) await writer.send(text);
    const proxy = await startProxy(url);
    const reader = testClient({ url: proxy.url }).chat({ threadId: 't' });
    await until(reader, ({ status }) => status === 'idle');
    for (const text of ['Four', 'Five', 'Six']) {
      await writer.send(text);
      await expect.poll(() => reader.snapshot.run).toEqual(writer.snapshot.run);
      proxy.cut();
    }
    expect([lines(reader.snapshot), reader.snapshot.state]).toEqual([
      lines(writer.snapshot),
      writer.snapshot.state,
    ]);
  });
});
