import { cpSync, mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { askAsApp, toolCall } from '../mcp/app.js';
import { freePort, kill, launch } from '../processes.js';
import { createApp, type App } from './app.js';
import { ENV } from './run.js';

const NEXT = ['next@16', 'react@19', 'react-dom@19'];
const MCP_PROGRAM = fileURLToPath(new URL('../mcp/mortal.js', import.meta.url));

/** Builds an app, and serves the standalone output from a folder that is out of reach of its `node_modules`. */
async function deploy(app: App, bundler: string) {
  expect(await app.run('next', 'build', `--${bundler}`)).not.toMatch(/warning|not found/i);
  const cwd = mkdtempSync(`${app.folder}-`);
  cpSync(join(app.folder, '.next/standalone'), cwd, { recursive: true, verbatimSymlinks: true });
  const env = { ...ENV, HOSTNAME: '127.0.0.1', PORT: String(await freePort()), MCP_PROGRAM };
  const { child } = await launch(process.execPath, ['server.js'], /Ready/, { cwd, env });
  onTestFinished(() => kill(child, 'SIGKILL'));
  return `http://${env.HOSTNAME}:${env.PORT}/api`;
}

const callProgram = (api: string) => askAsApp({ url: `${api}/heddle` }, toolCall('program', 'who'));

describe('Next.js with no optional peer', () => {
  let app: App;
  beforeAll(async () => void (app = await createApp('next-peers', NEXT)));

  test.each(['turbopack', 'webpack'])('says what to install, when built with %s', async (bundler) => {
    const api = await deploy(app, bundler);
    const errors = [...(await (await fetch(`${api}/peers`)).json()), (await callProgram(api)).error];
    expect(errors).toEqual(
      ['ai@6', 'pg', 'ioredis', '@modelcontextprotocol/client@2'].map((name) =>
        expect.stringContaining(`\`npm install ${name}\``),
      ),
    );
  });
});

describe('Next.js with the MCP client', () => {
  let app: App;
  beforeAll(async () => {
    app = await createApp('next-peers', [...NEXT, '@modelcontextprotocol/client@2']);
  });

  test.each(['turbopack', 'webpack'])('calls a program’s tool, when built with %s', async (bundler) => {
    expect(await callProgram(await deploy(app, bundler))).toMatchObject({
      structuredContent: { pid: expect.any(Number) },
    });
  });
});
