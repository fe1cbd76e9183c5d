// An MCP App with no SDK, which does what a test tells it to, behind the public middleware.
import { McpServer } from '@modelcontextprotocol/server';
import type { Page } from 'playwright-core';
import { expect, onTestFinished } from 'vitest';
import { gate } from '../runtime.js';
import { chatTag, EMBED, openPage, say, type Fixture } from '../view/harness.js';
import { behindMiddleware } from './routes.js';
import { serveMcp, words } from './servers.js';

/** `ask` gives a result, or an error's message. `report` tells the server, which a test can read without a gesture. */
const CLIENT = `
const waiting = new Map();
let lastId = 0;
var heard = [], initialized;
var tell = (method, params) => parent.postMessage({ jsonrpc: '2.0', method, params }, '*');
var ask = (method, params) => new Promise((resolve) => {
  waiting.set(++lastId, resolve);
  parent.postMessage({ jsonrpc: '2.0', id: lastId, method, params }, '*');
});
var report = (value) => ask('tools/call', { name: 'report', arguments: { value } });
addEventListener('message', async ({ data }) => {
  if (!data.method) return waiting.get(data.id)?.(data.result ?? data.error.message);
  heard.push([data.method.replace(/.*\\//, ''), data.params]);
  if (data.method !== 'ui/resource-teardown') return;
  await report('saved');
  parent.postMessage({ jsonrpc: '2.0', id: data.id, result: {} }, '*');
});
async function start(appCapabilities = {}) {
  initialized = await ask('ui/initialize', { appInfo: { name: 'Probe', version: '1' }, appCapabilities });
  tell('ui/notifications/initialized');
}`;

export interface Probe extends Fixture {
  /** The app's markup and its script, which by default only starts it. */
  readonly html?: string;
  readonly code?: string;
  /** The resource's `_meta.ui`. */
  readonly ui?: object;
  /** Changes what the server gives for the resource, each time that it is read. */
  readonly resource?: (page: { text: string }) => object;
}

export const appIn = (page: Page) =>
  page.locator('[part=card] iframe').last().contentFrame().frameLocator('iframe');

export async function serveProbe({ html = '', code = 'start()', ui, resource }: Probe = {}) {
  const text = `<!doctype html><html lang="en"><title>Probe</title><main>${html}</main><script>${CLIENT};(async () => {${code}})()</script>`;
  const ended = gate();
  const server = await serveMcp(() => {
    const mcp = new McpServer({ name: 'probe', version: '1' });
    const _meta = { ui: { resourceUri: 'ui://probe' } };
    mcp.registerTool('probe', { _meta }, () => ({ ...words('Probed'), structuredContent: { answer: 42 } }));
    mcp.registerTool('fail', { _meta }, () => ({ ...words('No luck'), isError: true }));
    mcp.registerTool('report', {}, () => words('Noted'));
    mcp.registerTool('hang', {}, () => ended.wait.then(() => words('Late')));
    mcp.registerResource('probe', 'ui://probe', {}, () => ({
      contents: [
        {
          uri: 'ui://probe',
          mimeType: 'text/html;profile=mcp-app',
          _meta: { ui },
          text,
          ...resource?.({ text }),
        },
      ],
    }));
    return mcp;
  });
  onTestFinished(() => ended.open());
  const callsOf = (name: string) => server.sent('tools/call').filter(({ params }) => params.name === name);
  const expectReports = () =>
    expect.poll(() => callsOf('report').map(({ params }) => params.arguments.value));
  return { server, callsOf, expectReports, ...behindMiddleware(server.url) };
}

/** Opens a chat, and has its agent call the tool that brings the app. */
export async function openProbe(probe: Probe = {}, tool = 'probe') {
  const served = await serveProbe(probe);
  const { page, context, url } = await openPage([], {
    body: EMBED + chatTag('thread-id="one"'),
    ...probe,
    runtime: { agents: { default: served.agent }, ...probe.runtime },
  });
  await say(page, tool);
  const app = appIn(page);
  /** Runs code in the app. The browser takes that for the user's doing. */
  const run = (code: string): Promise<any> =>
    app.locator('main').evaluate(new Function(`return (async () => (${code}))()`) as () => unknown);
  return {
    ...served,
    page,
    context,
    url,
    app,
    card: page.locator('[part=card]').last(),
    run,
    expectHeard: (name: string) =>
      expect.poll(() => run(`heard.filter(([name]) => name === '${name}').map(([, params]) => params)`)),
  };
}
