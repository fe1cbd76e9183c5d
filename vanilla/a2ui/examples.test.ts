// The public examples, against what the reference implementation makes of them.
import { basicCatalog as catalog1 } from '@a2ui/web_core/catalogs/basic/v1';
import { MessageProcessor } from '@a2ui/web_core/processing';
import { DataContext } from '@a2ui/web_core/resolution';
import { basicCatalog } from '@a2ui/web_core/v0_9/basic_catalog';
import { A2UIMiddleware } from '@ag-ui/a2ui-middleware';
import { AbstractAgent, type BaseEvent, type RunAgentInput } from '@ag-ui/client';
import { scriptedAgent, type Script } from 'heddle/testing';
import type { Locator } from 'playwright-core';
import { from, type Observable } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { activity, readExamples } from '../../test/a2ui.js';
import {
  answered,
  ask,
  button,
  expectTexts,
  hasChromium,
  openPage,
  PIXEL,
  say,
  STRICT_CSP,
  violations,
} from '../../test/view/harness.js';

const examples = readExamples();
const context = { locale: 'en-US', timezoneId: 'UTC' };

/** An example's messages, with its name for the id of its surface. */
const named = (name: string) =>
  JSON.parse(JSON.stringify(examples.get(name), (key, value) => (key === 'surfaceId' ? name : value)));

/** The texts and labels of an example, from its root on, as `@a2ui/web_core` works them out. */
function textsOf(name: string): string[] {
  const json = JSON.stringify(named(name)).replace('catalogs/minimal', 'catalogs/basic');
  const processor = new MessageProcessor([basicCatalog, catalog1] as any);
  processor.processMessages(JSON.parse(json));
  const surface = processor.model.getSurface(name)!;
  function walk(id: string, path: string): string[] {
    const props: any = surface.componentsModel.get(id)!.properties;
    const { child, children = [], tabs = [], options = [], trigger, content } = props;
    const written = [
      props.text,
      props.label,
      ...[...tabs, ...options].map((each) => each.title ?? each.label),
    ];
    const texts = written
      // It lacks the minimal catalog's one function, and garbles quoted text in a date's pattern.
      .filter((text) => text !== undefined && !/capitalize|'at'/.test(JSON.stringify(text)))
      .map((text) => String(new DataContext(surface, path).resolveDynamicValue(text) ?? ''));
    const list = children.path?.startsWith('/') ? children.path : `${path}/${children.path}`;
    const inner: string[][] = children.componentId
      ? surface.dataModel
          .get(list)
          .map((_: unknown, index: number) => [children.componentId, `${list}/${index}`])
      : [child, trigger, content, ...children, ...tabs.map((tab: any) => tab.child)]
          .filter(Boolean)
          .map((each) => [each, path]);
    return [...texts, ...inner.flatMap(([each, scope]) => walk(each!, scope!))];
  }
  return walk('root', '/');
}

const squeezed = (text: string) => text.replace(/\]\(.*?\)|^\d\. /g, '').replace(/[\s#*[-]/g, '');

const OWN_COMPONENTS = `chat.a2uiComponents = [
  { name: 'CustomSlider', render: ({ props }) => props.label },
  { name: 'CustomGrid', render({ children }) { const grid = document.createElement('div'); grid.append(...children); return grid; } },
];`;

/** An `AbstractAgent`, as the middleware needs. */
class Scripted extends AbstractAgent {
  constructor(readonly script: ReturnType<typeof scriptedAgent>) {
    super();
  }
  run(input: RunAgentInput) {
    return from(this.script(input as any)) as Observable<BaseEvent> as any;
  }
  override clone() {
    return Object.assign(super.clone(), { script: this.script });
  }
}

async function openBehindMiddleware(script: Script) {
  const agent = scriptedAgent(script, { tokenLength: 40 });
  const wrapped = new Scripted(agent).use(new A2UIMiddleware({ injectA2UITool: true }));
  const { page } = await openPage([], { context, runtime: { agents: { default: wrapped as any } } });
  return { page, agent };
}

describe.skipIf(!hasChromium)('the examples of @a2ui/web_core', () => {
  test('all draw their text, with no error and no violation', async () => {
    const names = [...examples.keys()];
    expect(names).toHaveLength(94);
    const batches = Array.from({ length: 10 }, (_, index) => names.slice(index * 10, index * 10 + 10));
    const origins = JSON.stringify([...examples]).match(/https:\/\/(images\.unsplash\.com)/g)!;
    const { page } = await openPage(
      [[...batches.map((batch, index) => activity(`a${index}`, batch.flatMap(named))), 'All there.']],
      {
        context,
        csp: STRICT_CSP.replace('data:', 'data: https:'),
        js: `${OWN_COMPONENTS} chat.markdown = { imageOrigins: ${JSON.stringify([...new Set(origins)])} };`,
      },
    );
    await page.route(/^https:/, (route) => route.fulfill({ body: PIXEL, contentType: 'image/png' }));
    await ask(page, 'Show all', 'All there.');
    await page.getByText('Universal Button Action').waitFor();

    const drawn = await page.locator('.a2ui-surface').evaluateAll((all) => {
      const textOf = (node: Node): string =>
        node instanceof HTMLSlotElement
          ? node.assignedNodes({ flatten: true }).map(textOf).join('')
          : node instanceof Text
            ? node.data
            : [...((node as Element).shadowRoot ?? node).childNodes].map(textOf).join('');
      return all.map(textOf);
    });
    const missing = names.flatMap((name, index) => {
      const texts = textsOf(name);
      expect(texts.length, name).toBeGreaterThan(0);
      return texts
        .filter((text) => !squeezed(drawn[index]!).includes(squeezed(text)))
        .map((text) => `${name}: ${text}`);
    });
    expect(missing).toEqual([]);
    expect(await page.locator('.a2ui-problem:visible, .progress:visible').allTextContents()).toEqual([]);
    expect(await violations(page)).toEqual([]);
  });

  test('give their right results behind the middleware, in two lines of HTML', async () => {
    const { page, agent } = await openBehindMiddleware(({ messages, forwardedProps }) => {
      const name = String(messages.findLast(({ role }) => role === 'user')!.content);
      if (forwardedProps.a2uiAction) return `Heard: ${messages.at(-1)!.content}`;
      if (!examples.has(name)) return 'Nothing more.';
      return [
        { tool: 'show', result: { a2ui_operations: examples.get(name) } },
        `Shown ${name.slice(0, 6)}.`,
      ];
    });
    async function show(name: string, ...texts: string[]): Promise<Locator> {
      const count = await page.locator('.a2ui-surface').count();
      await ask(page, name, `Shown ${name.slice(0, 6)}.`);
      const surface = page.locator('.a2ui-surface').nth(count);
      for (const text of texts) await surface.getByText(text, { exact: true }).waitFor();
      return surface;
    }

    await show('0.9/01_flight-status', 'OS 87', 'Mon, Dec 15', '10:15 AM');
    await show('0.9/05_product-card', '(2,847 reviews)', '$199.99');
    await show('0.9/16_workout-summary', 'Monday, Dec 15 at 7:30 AM');
    const typed = await show('0.9/00_formatted-text');
    await typed.getByRole('textbox').pressSequentially('hello');
    await typed.getByText('You typed: hello').waitFor();
    expect(agent.requests).toHaveLength(4);

    const recipe = await show('1.0/24_recipe-card');
    expect(await recipe.getByText('2 cups water').isVisible()).toBe(false);
    await recipe.getByRole('tab', { name: 'Ingredients' }).click();
    await recipe.getByText('2 cups water').waitFor();

    const login = await show('0.9/00_simple-login-form');
    await login.getByLabel('Username').fill('ada');
    await login.getByLabel('Password').fill('secret');
    await button(login, 'Sign In').click();
    await answered(page, 'Heard: User performed action "login_submitted"');
    expect(agent.requests.at(-1)!.forwardedProps.a2uiAction.userAction).toEqual({
      name: 'login_submitted',
      surfaceId: examples.get('0.9/00_simple-login-form')![0].createSurface.surfaceId,
      sourceComponentId: expect.any(String),
      timestamp: expect.stringMatching(/^\d{4}-.*Z$/),
      context: { user: 'ada', pass: 'secret' },
    });
    await ask(page, 'Thanks', 'Nothing more.');
    expect(agent.requests.at(-1)!.forwardedProps).not.toHaveProperty('a2uiAction');
    expect(agent.requests.at(-1)!.messages.filter(({ role }) => role === 'user')).toHaveLength(7);
  });

  test('a streamed render_a2ui call builds up, and keeps what the user has typed', async () => {
    const components = [
      { id: 'root', component: 'Column', children: ['note', 'list'] },
      { id: 'note', component: 'TextField', label: 'Note', value: { path: '/note' } },
      { id: 'list', component: 'List', children: { componentId: 'item', path: '/items' } },
      { id: 'item', component: 'Text', text: { path: 'name' } },
    ];
    const items = ['One', 'Two', 'Three'].map((name) => ({ name, padding: '.'.repeat(80) }));
    const { page, agent } = await openBehindMiddleware([
      { tool: 'render_a2ui', args: { surfaceId: 's', components, data: { items, note: '' } } },
    ]);
    agent.pause();
    await say(page, 'Go');
    agent.step(2);
    await page.locator('.progress[aria-busy=true]').waitFor();
    agent.step(10);
    const note = page.getByLabel('Note');
    await note.pressSequentially('mine');
    await expectTexts(page.getByRole('listitem')).toEqual(['One']);
    agent.resume();
    await expectTexts(page.getByRole('listitem')).toEqual(['One', 'Two', 'Three']);
    await button(page, 'Stop').waitFor({ state: 'hidden' });
    await page.keyboard.type(' too');
    expect(await note.inputValue()).toBe('mine too');
    expect(await page.locator('.tool-card:visible').count()).toBe(0);
  });
});
