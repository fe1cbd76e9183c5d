import { readFileSync } from 'node:fs';
import { provideHttpClient, withFetch, withInterceptors, type HttpInterceptorFn } from '@angular/common/http';
import { TestBed } from '@angular/core/testing';
import { catchError, throwError } from 'rxjs';
import { describe, expect, test, vi } from 'vitest';
import { WebSocket } from 'ws';
import type { HeddleOptions } from 'heddle';
import { scriptedAgent, type ScriptedAgent } from 'heddle/testing';
import { injectHttpFetch } from '../test/recipes/http-client-fetch.js';
import { forever, startRuntime } from '../test/runtime.js';
import { chatResource, completionResource, provideHeddle } from './index.js';

// jsdom's own WebSocket cannot fire its events under Vitest.
vi.stubGlobal('WebSocket', WebSocket);

test('the manual shows the recipe that is tested here', () => {
  const recipe = readFileSync('test/recipes/http-client-fetch.ts', 'utf8');
  expect(readFileSync('docs/http-client.md', 'utf8')).toContain(recipe);
});

describe.each([
  ['fetch', [withFetch()]],
  ['XMLHttpRequest', []],
])('through HttpClient on %s', (_, features) => {
  /** The app's token has expired, and its interceptor gets `renewed` for it at the first refusal. */
  async function start(agent: ScriptedAgent, options: HeddleOptions = {}, renewed = 'fresh') {
    const ended: string[] = [];
    const { url } = await startRuntime(agent, {
      identify: (request) => (request.headers.get('authorization') === 'Bearer fresh' ? 'ann' : undefined),
      allowedOrigins: [location.origin],
      onRunEnd: ({ status }) => void ended.push(status),
    });
    const paths: string[] = [];
    let token = 'expired';
    const auth: HttpInterceptorFn = (request, next) => {
      paths.push(request.url.slice(url.length));
      const send = () => next(request.clone({ setHeaders: { authorization: `Bearer ${token}` } }));
      return send().pipe(
        catchError((error) => (error.status === 401 ? ((token = renewed), send()) : throwError(() => error))),
      );
    };
    TestBed.configureTestingModule({
      providers: [
        provideHttpClient(withInterceptors([auth]), ...features),
        provideHeddle(() => ({ url, fetch: injectHttpFetch(), ...options })),
      ],
    });
    return { paths, ended };
  }

  function create<T>(resource: () => T) {
    const created = TestBed.runInInjectionContext(resource);
    TestBed.tick();
    return created;
  }

  test.each([
    ['sse', '/live'],
    ['websocket', '/live/ticket'],
  ] as const)(
    'a reply streams by %s, with the token that an interceptor renewed',
    async (transport, path) => {
      const agent = scriptedAgent(['Grüß dich 👋'], { paused: true });
      const { paths } = await start(agent, { transport });
      const chat = create(chatResource);
      const sending = chat.send('Hi');
      agent.step();
      await expect.poll(() => chat.value()[1]?.content).toBe('Grüß');
      agent.resume();
      await sending;
      expect([chat.value()[1]?.content, chat.error()]).toEqual(['Grüß dich 👋', undefined]);
      expect(new Set(paths.filter((each) => each !== '/info'))).toEqual(
        new Set([path, '/agent/default/start']),
      );
    },
  );

  test('a refusal keeps its code', async () => {
    await start(scriptedAgent([]), {}, 'still expired');
    const text = create(() => completionResource({ input: 'Hi' }));
    await expect.poll(() => text.error()?.code).toBe('unauthorized');
  });

  test('stopping hangs up', async () => {
    const { ended } = await start(scriptedAgent([['Half', forever]]));
    const text = create(() => completionResource({ input: 'Hi' }));
    await expect.poll(text.value).toBe('Half');
    text.stop();
    await expect.poll(() => ended).toEqual(['cancelled']);
  });
});
