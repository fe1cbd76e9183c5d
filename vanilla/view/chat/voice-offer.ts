import { Part } from '#basics';
import type { ClientInternals } from '#binding';
import type { Http } from '#protocol';
import type { ViewContext } from './context.js';
import type { Voice, VoiceHost } from './voice.js';

export const voicePart = /* @__PURE__ */ new Part('voice input', () => import('./voice.js'));

const canRecord = (): boolean =>
  typeof MediaRecorder !== 'undefined' && !!navigator.mediaDevices?.getUserMedia;

/** Calls `then` if the runtime transcribes. It asks once connected, and after a failure at the next connection. */
function whenTranscribing({ chat, signal }: ViewContext, then: (http: Http) => void): void {
  const { runtime, connection$ } = chat.home as ClientInternals;
  if (!runtime || !canRecord()) return;
  let isKnown = false;
  const subscription = connection$.subscribe(async (status) => {
    if (status !== 'connected' || isKnown) return;
    const info = await runtime.http.json<{ transcription?: boolean }>('/info').catch(() => undefined);
    if (!info || isKnown) return;
    isKnown = true;
    if (info.transcription) then(runtime.http);
  });
  signal.addEventListener('abort', () => subscription.unsubscribe());
}

/** Loads voice input and hands it to `then`, if the runtime transcribes and the browser records. */
export function offerVoice(context: ViewContext, host: VoiceHost, then: (voice: Voice) => void): void {
  whenTranscribing(context, (http) =>
    voicePart.use(({ createVoice }) => context.signal.aborted || then(createVoice(context, http, host))),
  );
}
