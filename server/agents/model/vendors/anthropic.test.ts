import { defineComponent } from 'heddle';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { startProvider } from '../../../../test/model-provider.js';
import * as claude from '../../../../test/providers/anthropic.js';
import { talkTo } from '../../../../test/providers/talk.js';

const Light = defineComponent({
  component: 'div',
  name: 'Light',
  description: 'A light',
  props: { id: z.string() },
});
const holding = (name: string, children: any) =>
  defineComponent({ component: 'div', name, description: name, children });
const Node: z.ZodType = z.lazy(() => z.object({ nodes: z.array(Node) }));
const tree = claude.says('{"ui":[{"Light":{"props":{"id":"hall"}}}]}');

test.for([
  ['one childless component', [Light], true],
  ['named children, reached twice', [Light, holding('Room', [Light]), holding('Hall', [Light])], true],
  ['a component that may hold itself', [Light, holding('Card', 'any')], false],
  [
    'a recursive prop',
    [
      Light,
      defineComponent({ component: 'div', name: 'Tree', description: 'A tree', props: { root: Node } }),
    ],
    false,
  ],
] as const)('whether a catalog with %s is the response format', async ([, components, isFormat]) => {
  const { anthropic, requests } = await startProvider(tree);
  const { say, replies } = await talkTo({ model: anthropic }, { components });
  await say('Show');
  expect(!!requests[0].output_config?.format).toBe(isFormat);
  expect(replies()[0]!.ui).toMatchObject([{ props: { id: 'hall' } }]);
});

test('a catalog that Claude cannot compile goes as an instruction from then on', async () => {
  const { anthropic, requests, refused, rules } = await startProvider(tree);
  rules.push((request) => request.output_config?.format && 'The compiled grammar is too large.');
  const { say } = await talkTo({ model: anthropic }, { components: [Light] });
  await say('Show');
  await say('Again');
  expect([refused.length, requests.length]).toEqual([1, 2]);
  expect(requests[1].system[0].text).toContain('"Light"');
});
