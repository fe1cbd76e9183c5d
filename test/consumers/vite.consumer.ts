import { beforeAll, describe, expect, test } from 'vitest';
import { createApp, type App } from './app.js';
import { expectOneCore, expectToolAndComponent, startHeddle, visit } from './visit.js';

// CI runs this file, so the versions are exact: a release of one of these must not fail an unrelated change.
const TOOLS = ['vite@8.4.4', '@vitejs/plugin-react@6.3.1', 'typescript@5.9.3', 'zod@4.6.7'];
const REACT = {
  18: ['react@18.3.1', 'react-dom@18.3.1', '@types/react@18.3.33', '@types/react-dom@18.3.7'],
  19: ['react@19.3.1', 'react-dom@19.3.1', '@types/react@19.3.4', '@types/react-dom@19.3.0'],
};

describe.each(Object.entries(REACT))('Vite with React %s', (_, react) => {
  let app: App;
  beforeAll(async () => {
    app = await createApp('vite', [...react, ...TOOLS]);
  });

  async function expectChat(command: string) {
    const env = { RUNTIME: await startHeddle(app) };
    const page = await visit(await app.start('vite', [command, '--host', '127.0.0.1', '--port', '0'], env));
    await expectToolAndComponent(page);
    await expectOneCore(page);
  }

  test('type-checks, libraries included, with no other peer', async () => {
    expect(app.peers).toEqual(['react']);
    expect(await app.run('tsc')).toBe('');
  });

  test('hydrates a tree that a server drew, and contains a component that suspends', async () => {
    const env = { RUNTIME: await startHeddle(app) };
    const url = await app.start('vite', ['dev', '--host', '127.0.0.1', '--port', '0'], env);
    const page = await visit(`${url}/suspense.html`);
    await expect.poll(() => page.locator('#root').innerText()).toMatch(/^From the server\s+Loading$/);
    expect(await page.evaluate('served.isConnected')).toBe(true);
  });

  test('chats on the dev server', () => expectChat('dev'));

  test('builds without a warning, and chats', async () => {
    expect(await app.run('vite', 'build', '--logLevel', 'warn')).toBe('');
    await expectChat('preview');
  });
});
