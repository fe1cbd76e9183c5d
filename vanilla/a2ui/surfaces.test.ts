// @vitest-environment jsdom
import { scriptedAgent, type Script } from 'heddle/testing';
import { addA2uiComponent, mountActivity, type MountedActivity } from 'heddle/vanilla';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import {
  activity,
  components,
  create,
  data,
  deepText,
  PANEL,
  readCatalog,
  surface,
  type Components,
} from '../../test/a2ui.js';

/** A chat built by hand, which draws each of its activities. */
async function open(script: Script, lang = 'en-US') {
  const agent = scriptedAgent(script);
  const client = agent.client();
  const chat = client.chat({ tools: [{ name: 'look', description: 'Looks', handler: () => 'seen' }] });
  const page = Object.assign(document.body.appendChild(document.createElement('div')), { lang });
  const views = new Map<string, { element: HTMLElement; view: MountedActivity }>();
  chat.messages$.subscribe((messages) => {
    for (const [id, { element, view }] of views)
      if (!messages.some((each) => each.id === id) && views.delete(id)) {
        view.dispose();
        element.remove();
      }
    for (const message of messages.filter(({ role }) => role === 'activity')) {
      const element = views.get(message.id)?.element ?? page.appendChild(document.createElement('div'));
      if (!views.has(message.id)) views.set(message.id, { element, view: mountActivity(element, chat) });
      views.get(message.id)!.view.update(message);
    }
  });
  onTestFinished(() => (chat.dispose(), page.remove()));
  await chat.send('Go');
  await expect.poll(() => page.firstElementChild?.shadowRoot).toBeTruthy();
  const all = <Found extends HTMLElement = HTMLInputElement>(selector: string) =>
    [...page.children]
      .flatMap((each) => [...each.shadowRoot!.querySelectorAll<Found>(selector)])
      .filter((each) => !each.closest('[hidden]'));
  const texts = (selector = '.a2ui-text') => all(selector).map(({ textContent }) => textContent);
  const actions = () => agent.requests.map(({ forwardedProps }) => forwardedProps.a2uiAction?.userAction);
  return {
    agent,
    client,
    chat,
    page,
    all,
    texts,
    actions,
    problems: () => texts('.a2ui-problem code').join('\n'),
  };
}

const show = (messages: unknown[] | Record<string, unknown>, lang?: string) =>
  open([activity('a', messages)], lang);
const type = (box: HTMLInputElement | undefined, value: string) =>
  Object.assign(box!, { value }).dispatchEvent(new Event('input', { bubbles: true }));
const call = (name: string, args: object = {}) => ({ call: name, args });
const format = (value: string) => call('formatString', { value });
const column = (...children: unknown[]): Components[string] => ['Column', { children }];
const text = (value: unknown): Components[string] => ['Text', { text: value }];
const press = (action: object): Components[string] => ['Button', { child: 'none', action }];
const range = (length: number) => Array.from({ length }, (_, index) => index);

describe('values', () => {
  test.each<[unknown, string, string?]>([
    [format('\\${a} ${/n} ${/none}${/list/0}'), '${a} 1234.5 x'],
    [
      format("${formatNumber(value: ${/n}, decimals: 2)} ${pluralize(value: 1, one: 'cat', other: 'cats')}"),
      '1,234.50 cat',
    ],
    [call('formatNumber', { value: { path: '/n' }, grouping: false }), '1234,5', 'de'],
    [call('formatCurrency', { value: '12', currency: 'EUR' }), '12,00\u00a0€', 'de'],
    [call('formatCurrency', { value: 12, currency: 'JPY' }), '¥12', 'not a language'],
    [call('pluralize', { value: 3, few: 'koty', many: 'kotów', other: 'kota' }), 'koty', 'pl'],
    [call('pluralize', { value: 0, zero: 'none', other: 'some' }), 'none'],
    [
      call('formatDate', { value: '2026-01-16T14:05', format: "EEEE, d MMMM yy 'at' h:mm a, 'o''clock'" }),
      "Friday, 16 January 26 at 2:05 PM, o'clock",
    ],
    [call('formatDate', { value: '2026-01-16', format: 'd MMMM, LLLL' }), '16 stycznia, styczeń', 'pl'],
    [call('formatDate', { value: 'soon', format: 'd' }), ''],
    [call('capitalize', { value: 'élan' }), 'Élan'],
    [
      call('and', {
        values: [
          call('numeric', { value: '5', min: 5 }),
          call('not', { value: call('email', { value: 'a@b' }) }),
        ],
      }),
      'true',
    ],
    [
      call('or', {
        values: [
          call('required', { value: [] }),
          call('length', { value: 'abc', max: 2 }),
          call('numeric', { value: '', max: 1 }),
        ],
      }),
      'false',
    ],
    ['+', '+'],
    ['<b>1</b>', '<b>1</b>'],
  ])('%j', async (value, expected, lang) => {
    const { texts, problems } = await show(surface({ root: text(value) }, { n: 1234.5, list: ['x'] }), lang);
    expect([texts(), problems()]).toEqual([[expected], '']);
  });

  test('1.0 has nested templates, @index, and null to delete', async () => {
    const v1 = (kind: string, body: object) => ({ version: '1.0', [kind]: { surfaceId: 's', ...body } });
    const label = { '@call': 'formatString', args: { value: '${@index(offset: 1)}${name}${/mark}' } };
    const { texts } = await show([
      v1('createSurface', {
        components: components({
          root: ['Column', { children: { componentId: 'node', path: '/nodes' } }],
          node: column('label', 'inner'),
          label: text(label),
          inner: ['List', { children: { componentId: 'node', path: 'nodes' } }],
        }).updateComponents.components,
        dataModel: {
          mark: '!',
          nodes: [{ name: 'a', nodes: [{ name: 'b' }, { name: 'c' }] }, { name: 'd' }, { name: 'e' }],
        },
      }),
      v1('updateDataModel', { path: '/nodes/1', value: null }),
    ]);
    expect(texts()).toEqual(['1a!', '1b!', '2c!', '3e!']);
  });

  test('every icon of the catalog has a drawing', async () => {
    const names: string[] = [...readCatalog('1.0').components.Icon.properties.name.oneOf[0].enum, 'unknown'];
    const icons = Object.fromEntries(names.map((name) => [name, ['Icon', { name }]])) as Components;
    const drawn = (await show(surface({ root: column(...names), ...icons })))
      .all('svg')
      .map((svg) => svg.innerHTML);
    expect([drawn.length, drawn.indexOf(drawn.at(-1)!)]).toEqual([60, 59]);
  });
});

describe('a thread', () => {
  const form = surface(
    {
      root: column('name', 'echo'),
      name: ['TextField', { label: 'Name', value: { path: '/name' } }],
      echo: text({ path: '/state' }),
    },
    { name: '', state: 'new' },
  );

  test('later activities change a surface in place, on their branch only', async () => {
    const { chat, all, texts } = await open([
      activity('a', [...form, ...surface({ root: text('other') }, {}, 't')]),
      [activity('b', [data('saved', '/state')]), 'Saved'],
      [activity('c', [data('', '/name'), { version: 'v0.9', deleteSurface: { surfaceId: 't' } }]), 'Reset'],
      activity('d', surface({ root: text('again') })),
    ]);
    const [box] = all('input');
    type(box, 'Ada');
    await chat.send('Save');
    expect([texts(), box!.value]).toEqual([['saved', 'other'], 'Ada']);
    await chat.regenerate();
    expect([texts(), box!.value]).toEqual([['new'], '']);
    chat.selectBranch([...chat.snapshot.branches.keys()][0]!, 0);
    await expect.poll(() => [texts(), box!.value]).toEqual([['saved', 'other'], 'Ada']);
    await chat.send('Another with the same id');
    expect([texts(), all('input')]).toEqual([['saved', 'other', 'again'], [box]]);
    expect(JSON.stringify(chat.snapshot.messages)).not.toContain('Ada');
  });

  test('a revised activity keeps an entry, unless it changes that very value', async () => {
    const revised = (value: object) => activity('a', [...form, data(value)]);
    const { chat, all } = await open([
      activity('a', form),
      revised({ name: '' }),
      revised({ name: 'Theirs' }),
    ]);
    type(all('input')[0], 'Mine');
    await chat.send('Again');
    expect(all('input')[0]!.value).toBe('Mine');
    await chat.send('Again');
    expect(all('input')[0]!.value).toBe('Theirs');
  });

  test('says how far an interface has come', async () => {
    const { texts } = await open([
      [activity('a', { status: 'retrying' }), activity('b', { status: 'failed', error: 'No luck' })],
    ]);
    expect(texts('.island > p')).toEqual([
      'This interface was not finished.',
      'The interface ran into an error. No luck',
    ]);
  });
});

describe('inputs and actions', () => {
  test('each input writes its type of value, and checks hold a button back', async () => {
    const options = ['a', 'b'].map((value) => ({ label: value, value }));
    const needed = [{ condition: call('required', { value: { path: '/text' } }), message: 'Needed' }];
    const { agent, all, texts, actions } = await open([
      activity('a', [
        create({ sendDataModel: true }),
        components({
          root: column('text', 'check', 'many', 'slider', 'day', 'loose', 'go'),
          text: ['TextField', { label: 'Text', value: { path: '/text' }, validationRegexp: '^\\d+$' }],
          check: ['CheckBox', { label: 'Check', value: { path: '/check' } }],
          many: ['ChoicePicker', { options, variant: 'multipleSelection', value: { path: '/many' } }],
          slider: ['Slider', { max: 10, value: { path: '/slider' } }],
          day: ['DateTimeInput', { enableDate: true, value: { path: '/day' } }],
          loose: ['CheckBox', { label: 'Not bound', value: false }],
          go: [
            'Button',
            {
              child: 'none',
              checks: needed,
              action: { event: { name: 'go', context: { path: { path: '/' } } } },
            },
          ],
        }),
      ]),
      'Done',
    ]);
    const [box] = all('[type=text]');
    const [go] = all('button');
    expect([go!.disabled, texts('.note')]).toEqual([true, ['Needed']]);
    type(box, 'x');
    expect(texts(`#${box!.getAttribute('aria-describedby')}`)).toEqual(['This value is not valid.']);
    type(box, '12');
    for (const each of all('[type=checkbox]')) each.click();
    type(all('[type=range]')[0], '7');
    type(all('[type=date]')[0], '2026-02-03');
    expect([box!.getAttribute('aria-invalid'), all(':checked').length]).toEqual([null, 4]);
    go!.click();
    const entered = { text: '12', check: true, many: ['a', 'b'], slider: 7, day: '2026-02-03' };
    await expect.poll(() => actions()[1]?.context).toEqual({ path: entered });
    expect(agent.requests[1]!.forwardedProps.a2uiClientDataModel).toEqual({
      version: 'v0.9',
      surfaces: { s: entered },
    });
  });

  test('clicks during a run each get a turn, and no other run repeats one', async () => {
    const buttons = {
      root: column('a', 'b'),
      a: press({ event: { name: 'a' } }),
      b: press({ event: { name: 'b', userMessage: format('I chose ${/n}') } }),
    };
    const { agent, chat, all, actions } = await open([
      activity('a', surface(buttons, { n: 2 })),
      'Busy',
      { tool: 'look' },
      'A',
      'A again',
      'B',
      'Anew',
    ]);
    agent.pause();
    void chat.send('Work');
    for (const index of [0, 0, 1]) all('button')[index]!.click();
    agent.resume();
    await expect
      .poll(() => [chat.snapshot.messages.at(-1)!.content, chat.snapshot.status])
      .toEqual(['B', 'idle']);
    await chat.regenerate();
    expect(actions().map((each) => each?.name)).toEqual([
      undefined,
      undefined,
      'a',
      undefined,
      'a',
      'b',
      undefined,
    ]);
    const said = chat.snapshot.messages.filter(({ role }) => role === 'user');
    expect(said.map(({ content }) => content)).toEqual(['Go', 'Work', 'I chose 2']);
  });

  test('Retry sends an action whose run failed', async () => {
    const { chat, all, actions } = await open([
      activity('a', surface({ root: press({ event: { name: 'a' } }) })),
      { error: 'Down' },
      'Up',
    ]);
    all('button')[0]!.click();
    await expect.poll(() => chat.snapshot.status).toBe('error');
    await chat.retry();
    expect(actions().map((each) => each?.name)).toEqual([undefined, 'a', 'a']);
  });

  test('openUrl opens a link on a click, and nothing else', async () => {
    const opened = vi.spyOn(window, 'open').mockReturnValue(null);
    const openUrl = (url: string) => call('openUrl', { url });
    const { all, problems } = await show(
      surface({
        root: column('early', 'good', 'bad'),
        early: text(openUrl('https://example.com/early')),
        good: press({ functionCall: openUrl('https://example.com/') }),
        bad: press({ functionCall: openUrl('javascript:void 0') }),
      }),
    );
    for (const each of all('button')) each.click();
    await expect.poll(problems).toMatch(/runs only as an action[^]*opens only http/);
    expect(opened.mock.calls).toEqual([['https://example.com/', '_blank', 'noopener,noreferrer']]);
  });

  test('media from an origin that the app has not named is a link', async () => {
    const url = 'https://example.com/a';
    const { all } = await show(
      surface({
        root: column('a', 'b', 'c', 'd', 'e'),
        a: ['Image', { url }],
        b: ['Video', { url, posterUrl: url }],
        c: ['AudioPlayer', { url }],
        d: ['Image', { url: 'javascript:void 0' }],
        e: text(`![x](${url})`),
      }),
    );
    expect([all('[src], [poster]'), all<HTMLAnchorElement>('a').map(({ href }) => href)]).toEqual([
      [],
      [url, url, url, url],
    ]);
  });
});

describe('a mistake is told in place, and the rest is drawn', () => {
  const chain = (length: number, make: (next: string) => Components[string]) =>
    Object.fromEntries(range(length).map((index) => [index ? `n${index}` : 'bad', make(`n${index + 1}`)]));
  const check = (pattern: string, value = 'a'): Components => ({
    bad: ['TextField', { checks: [{ condition: call('regex', { value, pattern }) }] }],
  });
  const template = (componentId: string): Components[string] => [
    'Column',
    { children: { componentId, path: '/list' } },
  ];
  const nested = range(70).reduce((inner) => `\${not(value: ${inner})}`, 'true');

  test.each<[string, Components, unknown[]?]>([
    ['"Nope" is not in the catalog', { bad: ['Nope'] }],
    ['"constructor" is not in the catalog', { bad: ['constructor'] }],
    ['function "toString" is not in the catalog', { bad: text(call('toString')) }],
    ['catalog "other" is not known', { bad: ['Text', { catalogId: 'other' }] }],
    ['It must be text', { bad: text({ words: 1 }) }],
    ['It must be a number', { bad: ['Slider', { max: 'high' }] }],
    ['It must be a list of objects', { bad: ['ChoicePicker', { options: 'a' }] }],
    ['named by its id', { bad: column({ component: 'Text' }) }],
    ['"root" contains itself', { bad: column('root') }],
    ['Components nest more than 64', chain(100, (next) => column(next))],
    [
      'more than 5000 components',
      chain(40, (next) => column(`${next}`, `${next}`, ...range(50).map(String))),
    ],
    [
      'more than 5000 components',
      { bad: template('b'), b: template('c'), c: template('none') },
      [data(range(1000), '/list')],
    ],
    [
      'more than 500000 characters',
      { bad: text(format('${/long}'.repeat(100))) },
      [data('data:'.repeat(2000), '/long')],
    ],
    ['more than 250000 steps', { bad: text({ path: '/a' }) }, [data(1, `/a${'/9999'.repeat(40)}`)]],
    [
      'Calls nest more than 64',
      { bad: text(call('formatString', { value: { path: '/self' } })) },
      [data('${formatString(value: ${/self})}', '/self')],
    ],
    ['recursion depth', { bad: text(format(nested)) }],
    ['takes more than 100000 steps', check('((){9999}){9999}')],
    ['cannot have a backreference', check('(a)\\1')],
    ['Invalid regular expression', check('(')],
    ['exceeds maximum supported index', {}, [data(1, '/list/4000000000')]],
    ['Forbidden path segment', {}, [data(true, '/__proto__/polluted')]],
    ['more than 2000 messages', {}, range(2000).map((each) => data(each, '/n'))],
    ['more than 20 surfaces', {}, range(20).map((each) => create({}, `s${each}`))],
    ['"v0.8" is not supported', {}, [{ version: 'v0.8', beginRendering: {} }]],
    ['"callRendererFunction" is not supported', {}, [{ version: '1.0', callRendererFunction: {} }]],
    ['"gone" has not been created', {}, [data(1, '/', 'gone')]],
    ['must be an object', {}, [null]],
  ])('%s', async (reason, bad, more = []) => {
    const { texts, problems } = await show([
      ...surface({ root: column('good', 'bad'), good: text('Good'), ...bad }),
      ...more,
    ]);
    expect(problems()).toContain(reason);
    expect(texts()[0]).toBe('Good');
    expect({}).not.toHaveProperty('polluted');
  });
});

test('a page’s components get props, children and actions, and the agent hears of them', async () => {
  const { agent, client, page, actions, problems } = await open([activity('a', PANEL), 'Thanks']);
  expect(problems()).toContain('"Panel" is not in the catalog');
  customElements.define('my-panel', class extends HTMLElement {});
  addA2uiComponent(client, { name: 'Panel', description: 'A frame', slots: ['footer'], render: 'my-panel' });
  const remove = addA2uiComponent(client, {
    name: 'Rating',
    description: 'Stars',
    props: { type: 'object', properties: { value: { type: 'number', maximum: 5 } } },
    render: ({ props, setValue, dispatch }) =>
      Object.assign(document.createElement('button'), {
        onclick: () => (setValue('value', Number(props.value) + 1), dispatch()),
      }),
  });
  await expect.poll(() => page.querySelector('my-panel button')).toBeTruthy();
  page.querySelector('button')!.click();
  expect(deepText(page)).toContain('Stars: 3');
  const panel: any = page.querySelector('my-panel');
  expect([panel.props, panel.title, deepText(panel.slots.footer)]).toEqual([
    { title: 'Your stay' },
    '',
    'The footer',
  ]);
  await expect.poll(() => actions()[1]).toMatchObject({ name: 'rated', context: { stars: 3 } });
  const { A2UI_SCHEMA_CONTEXT_DESCRIPTION: description } = await import('@ag-ui/a2ui-middleware');
  expect(agent.requests[1]!.context).toEqual([{ description, value: expect.any(String) }]);
  expect(JSON.parse(agent.requests[1]!.context[0]!.value).components).toMatchObject({
    Panel: { description: 'A frame', properties: { footer: { type: 'string' } } },
    Rating: { properties: { value: { maximum: 5 } } },
  });
  remove();
  expect([page.querySelector('button'), deepText(page)]).toEqual([
    null,
    expect.stringContaining('"Rating" is not'),
  ]);
});
