// For test files that take turns in one process. They share the loaded packages, and nothing of this repository.
import { afterAll, vi } from 'vitest';

vi.resetModules();

// test/runtime.ts gives Node 20 one.
const hasWebSocket = 'WebSocket' in globalThis;

afterAll(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
  vi.unstubAllGlobals();
  if (!hasWebSocket) Reflect.deleteProperty(globalThis, 'WebSocket');
});
