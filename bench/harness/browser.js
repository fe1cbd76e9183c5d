import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { chromium } from 'playwright-core';
import { SSE_HEADERS, toSse } from '../workloads/events.js';

const profileFolder = process.env.BENCH_PROFILE;

/** Serves a page's files, and at /agent a plain AG-UI endpoint. */
export async function servePage(files, agent) {
  const server = createServer(async (request, response) => {
    if (request.url === '/agent') {
      const input = await json(request);
      response.writeHead(200, SSE_HEADERS);
      for await (const event of agent(input)) response.write(toSse(event));
      return response.end();
    }
    const file = files(request.url);
    response.writeHead(file.status, Object.fromEntries(file.headers)).end(await file.bytes());
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    close: () => server.close().closeAllConnections(),
  };
}

function findChromium() {
  const search = 'command -v chromium || command -v chromium-browser || command -v google-chrome';
  const path = process.env.CHROMIUM_PATH ?? spawnSync('sh', ['-c', search]).stdout?.toString().trim();
  if (path) return path;
  throw new Error('This benchmark needs Chromium on PATH (`apt-get install chromium`), or in CHROMIUM_PATH.');
}

/** Opens a served page in a new Chromium, with `window.given` set. No name resolves there, so it reaches only loopback. */
export async function withPage(url, given, use) {
  const browser = await chromium.launch({
    executablePath: findChromium(),
    args: [
      '--disable-gpu',
      '--disable-background-networking',
      '--no-proxy-server',
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
    ],
  });
  try {
    const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
    const errors = [];
    page.on('pageerror', (error) => errors.push(error));
    page.setDefaultTimeout(120_000);
    await page.addInitScript((value) => (window.given = value), given);
    await page.goto(new URL('/index.html', url).href);
    const result = await use(page);
    assert.deepEqual(errors, []);
    return result;
  } finally {
    await browser.close();
  }
}

/** Resolves when the page has caught up: it has had a moment of idleness, and has drawn what came before. */
export const settled = (page) =>
  page.evaluate(async () => {
    await new Promise((resolve) => window.requestIdleCallback(resolve));
    await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
  });

/** The CPU time of a page's main thread during some work, and how many of its tasks took over 50 ms. */
export async function mainThreadTime(page, work) {
  const devtools = await page.context().newCDPSession(page);
  await devtools.send('Performance.enable', { timeDomain: 'threadTicks' });
  const read = async () => {
    const { metrics } = await devtools.send('Performance.getMetrics');
    return Object.fromEntries(metrics.map(({ name, value }) => [name, value]));
  };
  await page.evaluate(() => {
    window.longTasks = 0;
    new PerformanceObserver((list) => (window.longTasks += list.getEntries().length)).observe({
      type: 'longtask',
    });
  });
  if (profileFolder) await devtools.send('Profiler.enable').then(() => devtools.send('Profiler.start'));
  const before = await read();
  await work();
  await settled(page);
  const after = await read();
  if (profileFolder) {
    const { profile } = await devtools.send('Profiler.stop');
    writeFileSync(`${profileFolder}/page.${Date.now()}.cpuprofile`, JSON.stringify(profile));
    await page.screenshot({ path: `${profileFolder}/page.${Date.now()}.png` });
  }
  const ms = (name) => (after[name] - before[name]) * 1000;
  return {
    'main thread ms': ms('TaskDuration'),
    'script ms': ms('ScriptDuration'),
    'style and layout ms': ms('RecalcStyleDuration') + ms('LayoutDuration'),
    layouts: after.LayoutCount - before.LayoutCount,
    'long tasks': await page.evaluate(() => window.longTasks),
  };
}

/** The times alone, of what `mainThreadTime` gives. */
export const timesOf = (metrics) =>
  Object.fromEntries(Object.entries(metrics).filter(([name]) => name.endsWith(' ms')));
