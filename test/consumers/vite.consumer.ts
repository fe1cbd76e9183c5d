import { beforeAll, describe, expect, test } from 'vitest';
import { createApp, type App } from './app.js';
import { expectOneCore, expectToolAndComponent, startHeddle, visit } from './visit.js';

describe.each([18, 19])('Vite with React %i', (major) => {
  let app: App;
  beforeAll(async () => {
    const react = ['react', 'react-dom', '@types/react', '@types/react-dom'].map(
      (name) => `${name}@${major}`,
    );
    app = await createApp('vite', [...react, 'vite@8', '@vitejs/plugin-react@6', 'typescript@5.9', 'zod@4']);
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

  test('chats on the dev server', () => expectChat('dev'));

  test('builds without a warning, and chats', async () => {
    expect(await app.run('vite', 'build', '--logLevel', 'warn')).toBe('');
    await expectChat('preview');
  });
});
