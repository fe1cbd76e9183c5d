import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { vi } from 'vitest';
import { PATIENCE_MS } from '../../patience.js';
import { kill } from '../../processes.js';

export interface WebKitPrograms {
  readonly miniBrowser: string;
  readonly driver: string;
  readonly xvfb: string;
}

/** Posts a command to the WebDriver session, such as `actions`. */
export type Command = (path: string, body: object) => Promise<unknown>;

/** One window with an empty profile, which WebDriver and the inspector both hold. */
export interface MiniBrowser {
  readonly command: Command;
  /** The WebSocket of the page's inspector. */
  readonly inspectorUrl: string;
  close(): Promise<void>;
}

const eventually = <T>(attempt: () => T | Promise<T>): Promise<T> =>
  vi.waitFor(attempt, { timeout: PATIENCE_MS, interval: 20 });

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** The TCP ports on which a process listens. */
function portsOf({ pid }: ChildProcess): number[] {
  const LISTENING = '0A';
  const files = readdirSync(`/proc/${pid}/fd`).map((fd) => readlinkSync(`/proc/${pid}/fd/${fd}`));
  return readFileSync('/proc/net/tcp', 'utf8')
    .split('\n')
    .map((line) => line.trim().split(/\s+/))
    .filter((columns) => columns[3] === LISTENING && files.includes(`socket:[${columns[9]}]`))
    .map(([, address]) => parseInt(address!.split(':')[1]!, 16));
}

async function post(url: string, body: object): Promise<unknown> {
  const response = await fetch(url, { method: 'POST', body: JSON.stringify(body) });
  const { value } = (await response.json()) as { value: unknown };
  if (!response.ok) throw new Error(`WebDriver refused ${JSON.stringify(body)}: ${JSON.stringify(value)}`);
  return value;
}

/** Starts WebKitGTK's own browser on an X display. It has no telemetry, updates or start page. */
export async function startMiniBrowser(
  programs: WebKitPrograms,
  display: string,
  home: string,
): Promise<MiniBrowser> {
  const children: ChildProcess[] = [];
  async function close(): Promise<void> {
    await Promise.all(children.map((child) => kill(child, 'SIGKILL')));
  }

  const inspectorPort = await freePort();
  // Like Safari, it refuses the cookies of other sites.
  const browser = spawn(
    programs.miniBrowser,
    ['--automation', '--cookies-policy=no-third-party', '--enable-mock-capture-devices=true'],
    {
      stdio: 'ignore',
      env: {
        PATH: process.env.PATH,
        HOME: home,
        LANG: 'C.UTF-8',
        DISPLAY: display,
        XDG_RUNTIME_DIR: home,
        GSETTINGS_BACKEND: 'memory',
        NO_AT_BRIDGE: '1',
        WEBKIT_DISABLE_COMPOSITING_MODE: '1',
        WEBKIT_INSPECTOR_HTTP_SERVER: `127.0.0.1:${inspectorPort}`,
      },
    },
  );
  children.push(browser);

  try {
    // The inspector lists the page only until a driver has joined.
    const socket = await eventually(async () => {
      const list = await (await fetch(`http://127.0.0.1:${inspectorPort}/`)).text();
      return /\/socket\/\d+\/\d+\/WebPage/.exec(list)?.[0] ?? Promise.reject(new Error('No page.'));
    });
    // A browser that the driver starts has no inspector. This one picks a second port, where the driver can join it.
    const target = await eventually(
      () => portsOf(browser).find((port) => port !== inspectorPort) ?? Promise.reject(new Error('No port.')),
    );
    const driverPort = await freePort();
    const flags = ['--host=127.0.0.1', `--port=${driverPort}`, `--target=127.0.0.1:${target}`];
    children.push(spawn(programs.driver, flags, { stdio: 'ignore' }));
    const driver = `http://127.0.0.1:${driverPort}`;
    await eventually(() => fetch(`${driver}/status`));
    const { sessionId } = (await post(`${driver}/session`, { capabilities: {} })) as { sessionId: string };
    let last: Promise<unknown> = Promise.resolve();
    return {
      // The driver takes one command at a time, and Playwright sends the three of a click together.
      command(path, body) {
        const send = (): Promise<unknown> => post(`${driver}/session/${sessionId}/${path}`, body);
        return (last = last.then(send, send));
      },
      inspectorUrl: `ws://127.0.0.1:${inspectorPort}${socket}`,
      close,
    };
  } catch (error) {
    await close();
    throw error;
  }
}
