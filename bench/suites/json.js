import assert from 'node:assert/strict';
import { cpuTime } from '../harness/cpu.js';
import { split } from '../workloads/text.js';
import { componentTree } from '../workloads/tree.js';

export const title = 'a component tree in 4-character chunks, with a value after each';
export const unit = 'kB';
export const sizes = [10, 100];
export const warmUps = 20;
export const warmUpSize = 10;
export const samples = 15;

/** These read the whole text again for each chunk, and would take half a minute for one sample. */
export const isSlow = (name, size) => size > 10 && ['partial-json', 'AI SDK'].includes(name);

/** @param parse Gives `see` the value after each chunk. */
const contender = (module, parse) => async (size) => {
  const tree = componentTree(size);
  const chunks = split(JSON.stringify(tree));
  const library = await import(module);
  let last;
  const ms = await cpuTime(() => parse(library, chunks, (value) => (last = value)));
  assert.deepEqual(last, tree);
  return { 'CPU ms': ms };
};

export const contenders = {
  Heddle: contender('heddle', ({ createJsonStream }, chunks, see) => {
    const json = createJsonStream();
    for (const chunk of chunks) {
      json.push(chunk);
      see(json.value);
    }
  }),

  Hashbrown: contender('@hashbrownai/core', ({ createParserState, parseChunk }, chunks, see) => {
    let state = createParserState();
    for (const chunk of chunks) {
      state = parseChunk(state, chunk);
      see(state.nodes[state.rootId].resolvedValue);
    }
  }),

  'partial-json': contender('partial-json', ({ parse }, chunks, see) => {
    let text = '';
    for (const chunk of chunks) see(parse((text += chunk)));
  }),

  'AI SDK': contender('ai', async ({ parsePartialJson }, chunks, see) => {
    let text = '';
    for (const chunk of chunks) see((await parsePartialJson((text += chunk))).value);
  }),

  // It changes one value in place, so it does less than the others.
  'Floor (jsonriver)': contender('jsonriver', async ({ parse }, chunks, see) => {
    async function* stream() {
      for (const chunk of chunks) yield chunk;
    }
    for await (const value of parse(stream())) see(value);
  }),
};

export const targets = (of, size) =>
  size < 100
    ? []
    : [
        { name: 'Hashbrown ÷ Heddle', value: of('Hashbrown') / of('Heddle'), atLeast: 15 },
        { name: 'Heddle ÷ floor', value: of('Heddle') / of('Floor (jsonriver)'), atMost: 2.5 },
      ];
