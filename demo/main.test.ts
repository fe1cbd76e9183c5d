import { spawn } from 'node:child_process';
import { describe, expect, onTestFinished, test } from 'vitest';
import { listen, scratchFile } from '../test/runtime.js';
import { realModel } from './server/real-model.js';

/** Runs what `npm start` runs, and gives what it has printed so far. */
function start(env: Record<string, string>) {
  const noModel = { OPENAI_API_KEY: '', ANTHROPIC_API_KEY: '', MODEL_BASE_URL: '' };
  const child = spawn(process.execPath, ['--import', 'tsx', 'demo/main.ts'], {
    env: { ...process.env, ...noModel, DEMO_DB: scratchFile(), ...env },
  });
  onTestFinished(() => void child.kill());
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (data) => (output += data));
  return { child, output: () => output };
}

describe('starting', () => {
  const patience = { timeout: 50_000 };

  test('prints a loopback URL that serves the index, and ends cleanly', async () => {
    const { child, output } = start({ PORT: '0' });
    await expect.poll(output, patience).toContain('Model: scripted');
    const response = await fetch(/http:\/\/127\.0\.0\.1:\d+/.exec(output())![0]);
    expect(await response.text()).toContain('Smart home');
    child.kill('SIGINT');
    await expect.poll(() => child.exitCode).toBe(0);
  });

  test('says so if the port is taken', async () => {
    const { port } = new URL((await listen(() => {})).url);
    const { child, output } = start({ PORT: port });
    await expect.poll(output, patience).toContain(`Port ${port} is taken`);
    await expect.poll(() => child.exitCode).toBe(1);
  });

  test('refuses a model URL that is incomplete', () => {
    expect(() => realModel({ MODEL_BASE_URL: 'ollama' })).toThrow('must be a URL');
    expect(() => realModel({ MODEL_BASE_URL: 'http://127.0.0.1/v1' })).toThrow('needs MODEL');
  });
});
