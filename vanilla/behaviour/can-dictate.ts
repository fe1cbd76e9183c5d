import type { ChatSession, ClientInternals } from '#binding';
import type { Http } from '#protocol';

const canRecord = (): boolean =>
  typeof MediaRecorder !== 'undefined' && !!navigator.mediaDevices?.getUserMedia;

/**
 * Calls `then` if the browser records and the runtime transcribes. It asks once connected, and after a failure at
 * the next connection.
 */
export function whenTranscribing(chat: ChatSession, signal: AbortSignal, then: (http: Http) => void): void {
  const { runtime, connection$ } = chat.home as ClientInternals;
  if (!runtime || !canRecord()) return;
  let isKnown = false;
  const subscription = connection$.subscribe(async (status) => {
    if (status !== 'connected' || isKnown) return;
    const info = await runtime.http.json<{ transcription?: boolean }>('/info').catch(() => undefined);
    if (!info || isKnown || signal.aborted) return;
    isKnown = true;
    if (info.transcription) then(runtime.http);
  });
  signal.addEventListener('abort', () => subscription.unsubscribe());
}
