import { beforeAll, expect, test } from 'vitest';
import { createApp, type App } from './app.js';
import { expectOneCore, expectToolAndComponent, startAgent, visit } from './visit.js';

let app: App;
beforeAll(async () => {
  const react = ['react@19', 'react-dom@19', '@types/react@19', '@types/react-dom@19'];
  app = await createApp('next', [...react, 'next@16', '@types/node@20', 'typescript@5.9', 'zod@4']);
});

test.each(['turbopack', 'webpack'])(
  'Next.js builds with %s and no other peer, and chats',
  async (bundler) => {
    expect(app.peers).toEqual(['react']);
    // The build also type-checks.
    expect(await app.run('next', 'build', `--${bundler}`)).not.toMatch(/warning|not found/i);
    const env = { AGENT_URL: await startAgent() };
    const url = await app.start('next', ['start', '--hostname', '127.0.0.1', '--port', '0'], env);

    const page = await visit(url);
    await expectToolAndComponent(page);
    await expectOneCore(page);

    await page.addScriptTag({ url: '/api/heddle/embed.js' });
    expect(await page.evaluate('typeof Heddle.register')).toBe('function');
  },
);
