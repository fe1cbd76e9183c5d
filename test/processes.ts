import { spawn, type ChildProcess, type SpawnOptions } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:net';

/** Starts a program, and resolves with it and its output once that matches. */
export function launch(program: string, args: string[], ready: RegExp, options: SpawnOptions = {}) {
  const child = spawn(program, args, { ...options, stdio: ['ignore', 'pipe', 'pipe'] });
  return new Promise<{ child: ChildProcess; match: RegExpExecArray }>((resolve, reject) => {
    let output = '';
    const read = (data: Buffer) => {
      const match = ready.exec((output = (output + data).slice(-10_000)));
      if (match) resolve({ child, match });
    };
    child.stdout!.on('data', read);
    child.stderr!.on('data', read);
    child.on('error', reject).on('close', (code) => reject(new Error(`Exit code ${code}. ${output}`)));
  });
}

export async function kill(child: ChildProcess, signal: NodeJS.Signals) {
  if (child.exitCode === null && child.signalCode === null && child.kill(signal)) await once(child, 'exit');
}

/** Below the ports that the system hands out, so that no other test is given it while its server is down. */
export async function freePort(): Promise<number> {
  const port = randomInt(20_000, 30_000);
  const server = createServer().listen(port, '127.0.0.1');
  try {
    await once(server, 'listening');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EADDRINUSE') return freePort();
    throw error;
  }
  await once(server.close(), 'close');
  return port;
}
