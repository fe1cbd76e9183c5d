import fc from 'fast-check';
import { defineComponent, structuredCompletion, type ChatSnapshot } from 'heddle';
import { scriptedAgent } from 'heddle/testing';
import { lastValueFrom } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { backends } from '../../test/backends.js';
import { lines, startRuntime, until } from '../../test/runtime.js';
import { ThoughtReader } from './thoughts.js';

const REPLY = '<think>\nThey want a sum.\n</think>\n\nIt is 4.';
const SHOWN = ['user: 2+2?', 'reasoning: They want a sum.', 'assistant: It is 4.'];

/** Reads a text at once, a character at a time, and in two at every split. All must end the same. */
function play(text: string) {
  const reader = new ThoughtReader();
  const frames = Array.from({ length: text.length }, (_, at) =>
    reader.read(text.slice(0, at + 1), 'streaming'),
  );
  const end = reader.read(text, undefined);
  for (let at = 0; at <= text.length; at++) {
    const split = new ThoughtReader();
    split.read(text.slice(0, at), 'streaming');
    expect(JSON.stringify(split.read(text, undefined))).toBe(JSON.stringify(end));
  }
  return { frames, parts: [end.thoughts, end.answer] };
}

describe('think tags', () => {
  test.each([
    REPLY,
    'They want a sum.\n</think>\n\nIt is 4.',
    'They want a sum.</think>It is 4.',
    '\n <THINKING>They want a sum.</Thinking> It is 4.',
    '<reasoning>They want a sum.</reasoning>It is 4.',
    '[THINK]They want a sum.[/THINK]It is 4.',
    '◁think▷They want a sum.◁/think▷It is 4.',
    '<think>They want a sum.</think>\n</think>\nIt is 4.',
    'It is 4.\n<thought>They want a sum.</thought>',
  ])('%j has thoughts and an answer', (text) =>
    expect(play(text).parts).toEqual(['They want a sum.', 'It is 4.']),
  );

  test.each([
    ['<think>\n\n</think>\n\nHi', '', 'Hi'],
    ['so 4 </think>\nFour', 'so 4', 'Four'],
    ['<think>A</think>One. <think>B</think>Two.', 'A\n\nB', 'One.\n\nTwo.'],
    ['<think>It is `</think>`.</think>Use `</think>`.', 'It is `</think>`.', 'Use `</think>`.'],
    ['<think>A 5" nail, a `.</think>Hi "you"', 'A 5" nail, a `.', 'Hi "you"'],
    ['<think>\n```js\nopen\n</think>\nHi', '```js\nopen', 'Hi'],
    ['<think>Out of tokens', 'Out of tokens', ''],
  ])('%j is split', (text, ...parts) => expect(play(text).parts).toEqual(parts));

  test.each([
    'Use `<think>` and ``a`.</think>``.',
    '```xml\n<think>\nA\n</think>\n```',
    '1. Like so:\n   ~~~\n   </think>\n   ~~~',
    '````\n```\n</think>\n```\n````',
    '```markdown\n```sh\nls\n```\n<think>A</think>\n```',
    'Code:\n\n    <think>A</think>',
    'Models wrap thoughts in <think>...</think> tags.',
    'It ends with </think> and then answers.',
    'Yes.\n\n<think> is a tag that never closes here.',
    '{"note":"A \\" b.</think>"}',
    '[Think](https://example.com) is a book.',
    '1 < 2, <thinker>, [think about it] <thi',
  ])('%j stays as written', (text) => expect(play(text).parts).toEqual(['', text]));

  test('an answer streams though the thoughts name a fence', () => {
    expect(play('<think>I will use ``` here.\n</think>\nHi').frames.at(-1)!.answer).toBe('Hi');
  });

  test('nothing is lost, no tag flickers and nothing shown is taken back, wherever the reply is split', () => {
    const line = fc.constantFrom(
      ...['A sum.', '1 < 2 [3]', '東京 😀', 'Say `</think>` or "<think>".', 'A lone ` or ".', '<b>\\'],
      ...['```\n<think>\n</think>\n```', '~~~py\n</thinking>\n~~~'],
    );
    const text = fc.array(line, { minLength: 1, maxLength: 3 }).map((each) => each.join('\n'));
    const name = fc.constantFrom('think', 'thinking', 'seed:think');
    fc.assert(
      fc.property(name, text, text, fc.boolean(), (tag, thoughts, answer, isOpened) => {
        const { frames, parts } = play(`${isOpened ? `<${tag}>` : ''}\n${thoughts}\n</${tag}>\n\n${answer}`);
        expect(parts).toEqual([thoughts, answer]);
        const isSound = (frame: (typeof frames)[number]) =>
          thoughts.startsWith(frame.thoughts) &&
          (answer.startsWith(frame.answer) || (!isOpened && thoughts.startsWith(frame.answer.trim())));
        expect(frames.filter((frame) => !isSound(frame))).toEqual([]);
      }),
      { seed: 15, numRuns: 200 },
    );
  });
});

describe.each(backends)('think tags from $name', ({ connect }) => {
  test('become reasoning, and go back to the agent as written', async () => {
    const agent = scriptedAgent([REPLY, 'Bye']);
    const chat = (await connect(agent)).chat();
    await chat.send('2+2?');
    const { messages } = chat.snapshot;
    expect(lines({ messages })).toEqual(SHOWN);
    await chat.send('Thanks');
    expect(chat.snapshot.messages[1]).toBe(messages[1]);
    expect(agent.requests[1]!.messages.map(({ content }) => content)).toEqual(['2+2?', REPLY, 'Thanks']);
  });

  test('stay reasoning after a stop inside them', async () => {
    const agent = scriptedAgent([REPLY], { paused: true, tokenLength: 28 });
    const chat = (await connect(agent)).chat();
    const sending = chat.send('2+2?');
    const statuses = ({ messages }: ChatSnapshot) => messages.map(({ status }) => status);
    agent.step();
    const thinking = await until(chat, ({ messages }) => messages[1]?.role === 'reasoning');
    expect(statuses(thinking)).toEqual([undefined, 'streaming', 'streaming']);
    chat.stop();
    await sending;
    expect(lines(chat.snapshot)).toEqual([...SHOWN.slice(0, 2), 'assistant: ']);
    expect(statuses(chat.snapshot)).toEqual([undefined, 'cancelled', 'cancelled']);
  });

  test('keep a draft of a tree or a value out of the answer', async () => {
    const Sum = defineComponent({
      name: 'Sum',
      description: 'A sum',
      component: 'Sum',
      props: { n: z.number() },
    });
    const drafted = (write: (n: number) => object) =>
      `Maybe ${JSON.stringify(write(5))}? No.\n</think>\n${JSON.stringify(write(4))}`;
    const client = await connect(
      scriptedAgent([drafted((n) => ({ ui: [{ Sum: { props: { n } } }] })), drafted((n) => ({ n }))]),
    );
    const chat = client.chat({ components: [Sum] });
    await chat.send('2+2?');
    expect(chat.snapshot.messages.slice(1)).toMatchObject([
      { role: 'reasoning' },
      { ui: [{ props: { n: 4 } }] },
    ]);
    const completion = structuredCompletion(client, { input: '2+2?', schema: z.object({ n: z.number() }) });
    expect((await lastValueFrom(completion)).value).toEqual({ n: 4 });
  });
});

test('a stored thread opens with its thoughts as reasoning', async () => {
  const { client } = await startRuntime(scriptedAgent([REPLY]));
  await client().chat({ threadId: 't' }).send('2+2?');
  expect(lines(await until(client().chat({ threadId: 't' }), ({ status }) => status === 'idle'))).toEqual(
    SHOWN,
  );
});
