import { expect, test } from 'vitest';
import { z } from 'zod';
import { gate } from '../runtime.js';
import { muteErrors, part, type Driver, type Start } from './driver.js';

const node = (name: string, props: object, children?: unknown) => ({ [name]: { props, children } });

/** A reply whose text is held after each piece, until `next` is called. */
function inPieces(...pieces: string[]) {
  const gates = pieces.map(() => gate());
  const event = (type: string, rest = {}) => ({
    event: { type: `TEXT_MESSAGE_${type}`, messageId: 'reply', ...rest } as any,
  });
  const steps = pieces.flatMap((delta, index) => [event('CONTENT', { delta }), { wait: gates[index]!.wait }]);
  return {
    reply: [event('START', { role: 'assistant' }), ...steps, event('END')],
    next: () => gates.shift()!.open(),
  };
}

export function componentBehaviour({ cell, components, renders }: Driver, start: Start) {
  const uiChat = (rest = {}) =>
    part((use) => use.uiChat(() => ({ components: [...components], ...rest })), { draws: 'messages' });

  test('a token renders only its own component, and the others keep their state and focus', async () => {
    const { reply, next } = inPieces(
      '{"ui":[{"Card":{"props":{"title":"Room"},"children":[{"Field":{"props":{"id":"la',
      'mp"}}},{"Note":{"props":{"text":"One',
      ' two',
      '"}}},{"Quote":{"props":{},"children":"Said"}}]}},{"Note":{"props":{"text":"After"}}}]}',
    );
    const chat = uiChat();
    const { find, texts } = await start([reply], [chat]);
    void chat.now.send('Show');
    await expect.poll(() => texts('section .loading')).toEqual(['Loading']);
    next();
    await expect.poll(() => texts('section .note')).toEqual(['One']);
    expect(find('.loading')).toBeNull();
    const field = find<HTMLInputElement>('section input#lamp')!;
    field.focus();
    field.click();
    await expect.poll(() => field.dataset.clicks).toBe('1');

    renders.length = 0;
    next();
    await expect.poll(() => texts('.note')).toEqual(['One two']);
    expect(new Set(renders)).toEqual(new Set(['One two']));
    next();
    await expect.poll(() => texts('.note, section q')).toEqual(['One two', 'Said', 'After']);
    expect(renders).not.toContain('lamp');
    expect(document.activeElement).toBe(field);
    expect(field.dataset.clicks).toBe('1');
  });

  test('a token, or a new component, renders none of the many before it', async () => {
    const notes = Array.from({ length: 30 }, (_, i) => node('Note', { text: `Note ${i}` }));
    const before = JSON.stringify([...notes, node('Card', { title: 'Room' }, notes)]).slice(0, -1);
    const { reply, next } = inPieces(
      `{"ui":${before},{"Note":{"props":{"text":"A`,
      'B',
      '"}}},{"Note":{"props":{"text":"C',
      '"}}}]}',
    );
    const chat = uiChat();
    const { texts } = await start([reply], [chat]);
    void chat.now.send('Show');
    await expect.poll(() => texts('.note').at(-1)).toBe('A');
    for (const text of ['AB', 'C']) {
      renders.length = 0;
      next();
      await expect.poll(() => texts('.note').at(-1)).toBe(text);
      expect(new Set(renders)).toEqual(new Set([text]));
    }
    renders.length = 0;
    next();
    next();
    await expect.poll(() => chat.now.status).toBe('idle');
    expect(renders).toEqual([]);
  });

  test('a corrected text keeps the components that are still in it, in order', async () => {
    const field = (id: string) => node('Field', { id });
    const note = (text: string) => node('Note', { text });
    const text = cell(JSON.stringify({ ui: [null, note('a'), field('b'), note('c'), note('d')] }));
    const kit = part((use) => use.kit(() => ({ components, text: text() })), { draws: 'tree' });
    const { root, find } = await start([], [kit]);
    const shown = () => [...root.querySelectorAll('.note, input')].map((each) => each.id || each.textContent);
    await expect.poll(shown).toEqual(['a', 'b', 'c', 'd']);
    const kept = find('input#b');
    text.set(JSON.stringify({ ui: [note('x'), null, field('b'), field('y')] }));
    await expect.poll(shown).toEqual(['x', 'b', 'y']);
    expect(find('input#b')).toBe(kept);
  });

  test('a correction early in a long reply keeps every later component', async () => {
    const fields = Array.from({ length: 70 }, (_, i) => node('Field', { id: `f${i}` }));
    const text = cell(JSON.stringify({ ui: [null, ...fields] }));
    const kit = part((use) => use.kit(() => ({ components, text: text() })), { draws: 'tree' });
    const { root, find } = await start([], [kit]);
    await expect.poll(() => root.querySelectorAll('input').length).toBe(70);
    const before = [...root.querySelectorAll('input')];
    text.set(JSON.stringify({ ui: [node('Note', { text: 'New' }), ...fields] }));
    await expect.poll(() => find('.note')?.textContent).toBe('New');
    expect(before.filter((input) => !root.contains(input)).map(({ id }) => id)).toEqual([]);
  });

  test('a long reply keeps its order and its instances as it grows', async () => {
    const ids = Array.from({ length: 70 }, (_, i) => `f${i}`);
    const whole = JSON.stringify({ ui: ids.map((id) => node('Field', { id })) });
    const text = cell('');
    const kit = part((use) => use.kit(() => ({ components, text: text() })), { draws: 'tree' });
    const { root } = await start([], [kit]);
    const made = new Set<Element>();
    for (let end = 0; end < whole.length + 50; end += 50) {
      text.set(whole.slice(0, end));
      root.querySelectorAll('input').forEach((each) => made.add(each));
    }
    expect([...root.querySelectorAll('input')].map(({ id }) => id)).toEqual(ids);
    expect(made.size).toBe(ids.length);
  });

  test('an earlier reply keeps its reference while a later one streams', async () => {
    const chat = uiChat();
    const { texts } = await start(
      [{ ui: [node('Note', { text: 'First' })] }, { ui: [node('Note', { text: 'Second' })] }],
      [chat],
    );
    await chat.now.send('1');
    await expect.poll(() => [chat.now.status, ...texts('.note')]).toEqual(['idle', 'First']);
    const first = chat.now.messages[1];
    renders.length = 0;
    await chat.now.send('2');
    await expect.poll(() => texts('.note')).toEqual(['First', 'Second']);
    expect(chat.now.messages[1]).toBe(first);
    expect(renders).not.toContain('First');
  });

  test('leaves out what is unknown or throws, and draws the rest', async () => {
    muteErrors();
    const bombs = ['creation', 'render', 'click'].map((when) => node('Bomb', { when }));
    const ui = [
      node('Card', { title: 'Room' }, [...bombs, node('Script', {}), node('Field', { id: 'lamp' })]),
      node('Note', { text: '<b>Hi</b>' }),
    ];
    const chat = uiChat();
    const { find, texts, warnings } = await start([{ ui }], [chat]);
    await chat.now.send('Show');
    await expect.poll(() => texts('.bomb, .note')).toEqual(['click', '<b>Hi</b>']);
    find('.bomb')!.click();
    find('input')!.click();
    await expect.poll(() => [find('.bomb'), find('section input')?.dataset.clicks]).toEqual([null, '1']);
    expect(warnings.filter(({ message }) => /Bomb threw.*Boom/.test(message))).toHaveLength(3);
    expect(warnings.filter(({ message }) => message.includes('"Script"'))).toHaveLength(1);
  });

  test('sends the catalog and the compiled examples, and shows prose as text', async () => {
    const chat = uiChat({ system: 'Like <ui><Note text="Hi" /></ui>' });
    const { agent, texts } = await start(['Just words'], [chat]);
    await chat.now.send('Show');
    await expect.poll(() => texts('li')).toEqual(['Show', 'Just words']);
    const { system, responseSchema } = (agent.requests[0]!.forwardedProps as any).heddle;
    expect(system).toBe('Like {"ui":[{"Note":{"props":{"text":"Hi"}}}]}');
    expect(JSON.stringify(responseSchema)).toContain('Field');
  });

  test('a kit draws any growing text', async () => {
    const text = cell('{"ui":[{"Field":{"props":{"id":"a"}}},{"Note":{"props":{"text":"Gro');
    const { find, texts } = await start(
      [],
      [part((use) => use.kit(() => ({ components, text: text() })), { draws: 'tree' })],
    );
    await expect.poll(() => texts('.note')).toEqual(['Gro']);
    const field = find('input#a');
    text.set(`${text()}wn"}}}]}`);
    await expect.poll(() => texts('.note')).toEqual(['Grown']);
    expect(field?.isConnected).toBe(true);
    text.set('{"type":"Note","text":"Other"}');
    await expect.poll(() => [find('input'), ...texts('.note')]).toEqual([null, 'Other']);
  });

  test('the JSON parser gives partial values, and checks whole ones', async () => {
    const [text, done] = [cell('{"tags":["a"],"title":"He'), cell(false)];
    const schema = z.object({ tags: z.array(z.string()), title: z.string() });
    const json = part((use) => use.json(() => ({ text: text(), schema, done: done() })));
    await start([], [json]);
    expect(json.now).toMatchObject({ isComplete: false, value: { tags: ['a'], title: 'He' } });
    const { tags } = json.now.value;
    text.set(`${text()}y"}`);
    await expect.poll(() => json.now).toMatchObject({ isComplete: true, value: { title: 'Hey' } });
    expect(json.now.value.tags).toBe(tags);
    text.set('{"title":1}');
    await expect.poll(() => json.now.error?.code).toBe('invalid');
    text.set('{"title":');
    done.set(true);
    await expect.poll(() => json.now.error?.code).toBe('incomplete');
  });
}
