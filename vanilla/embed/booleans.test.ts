// @vitest-environment jsdom
import { scriptedAgent } from 'heddle/testing';
import { defineElements } from 'heddle/vanilla';
import { expect, onTestFinished, test } from 'vitest';

defineElements();

/** A chat that has had one turn, with a tool call and its usage. */
async function start(attributes: Record<string, string> = {}) {
  const usage = [{ inputTokens: 3, outputTokens: 4 }];
  const ending = { event: { type: 'RUN_FINISHED', threadId: '', runId: '', usage } } as const;
  const agent = scriptedAgent(() => [{ tool: 'find', result: 'it' }, 'Found', ending]);
  const element = Object.assign(document.createElement('heddle-chat'), {
    agentUrl: '/a',
    fetch: agent.fetch,
  });
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  document.body.append(element);
  onTestFinished(() => element.remove());
  await element.send('Find');
  const shows = (selector: string) =>
    [...element.shadowRoot!.querySelectorAll(selector)].some((each) => !each.closest('[hidden]'));
  return { element, agent, shows };
}

test.each([
  ['show-header', '.header'],
  ['show-tool-calls', '.tool-card'],
  ['show-usage', '[exportparts*=usage]'],
  ['feedback', '[aria-pressed]'],
  ['open', '.toggle[aria-expanded="true"]'],
])('%s="false" is off', async (name, selector) => {
  const { element, shows } = await start({ mode: name === 'open' ? 'popup' : 'inline' });
  for (const value of ['', 'false', 'true', 'false']) {
    element.setAttribute(name, value);
    await expect.poll(() => shows(selector), { message: `"${value}"` }).toBe(value !== 'false');
  }
});

test('the user can open a popup that has open="false"', async () => {
  const { element } = await start({ mode: 'popup', open: 'false' });
  expect(element.open).toBe(false);
  element.shadowRoot!.querySelector<HTMLElement>('.toggle')!.click();
  expect([element.open, element.getAttribute('open')]).toEqual([true, '']);
});

test.each(['open', 'showHeader', 'showToolCalls', 'showUsage'] as const)(
  '%s takes a boolean, or its text',
  (key) => {
    const element = document.createElement('heddle-chat');
    const read = [true, 'false', 'true', false].map((value) => Object.assign(element, { [key]: value })[key]);
    expect(read).toEqual([true, false, true, false]);
    expect(Object.assign(element, { [key]: undefined })[key]).toBe(
      key === 'showHeader' || key === 'showToolCalls',
    );
  },
);

test('"false" turns attachments and generated interfaces off, and is only a word in a prompt', () => {
  const given = { attachments: 'false', openGenerativeUI: 'false', system: 'false' };
  const { attachments, openGenerativeUI, system } = Object.assign(
    document.createElement('heddle-chat'),
    given,
  );
  expect([attachments, openGenerativeUI, system]).toEqual([false, false, 'false']);
});

test('a property may be spelt with hyphens, as Vue’s templates do', async () => {
  const { element, agent } = await start();
  Object.assign(element, { 'forwarded-props': { plan: 'pro' } });
  await element.send('Again');
  expect([element.forwardedProps, agent.requests[1]!.forwardedProps.plan]).toEqual([{ plan: 'pro' }, 'pro']);
});
