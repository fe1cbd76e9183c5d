import { messageOf } from '#basics';
import type { Http } from '#protocol';
import { onEscape } from '../../behaviour/keys.js';
import { h, part, set, show, write } from '../../dom.js';
import type { ViewContext } from './context.js';
import { startRecording, type Recording } from '../../behaviour/recording.js';

export { default as STYLES } from './voice.css?raw';

const MAX_SECONDS = 300;
const BARS = 110;
const TICK_MS = 100;

/** One recording, from the click on the microphone to its text. */
interface Take {
  readonly abort: AbortController;
  recording?: Recording;
  isSending?: boolean;
}

export interface VoiceHost {
  /** The bar takes the place of the composer's buttons while this is true. */
  readonly onActive: (isActive: boolean) => void;
  readonly onText: (text: string) => void;
  readonly onProblem: (message: string) => void;
}

export interface Voice {
  readonly start: HTMLButtonElement;
  readonly bar: HTMLElement;
  cancel(): void;
}

const clock = (seconds: number): string =>
  `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, '0')}`;

export function createVoice(
  context: ViewContext,
  http: Http,
  { onActive, onText, onProblem }: VoiceHost,
): Voice {
  const { wording, signal } = context;
  const start = wording.iconButton('chatInputToolbarStartTranscribeButtonLabel', 'microphone', begin);
  const abandon = wording.iconButton('chatInputToolbarCancelTranscribeButtonLabel', 'close', end);
  const done = wording.iconButton('chatInputToolbarFinishTranscribeButtonLabel', 'check', finish, 'primary');
  const [phase, time, meter] = [set(h('span'), { role: 'status' }), h('span', 'time'), h('div', 'meter')];
  const bar = part('div', 'recorder', abandon, phase, meter, time, done);
  let take: Take | undefined;
  let ticker: ReturnType<typeof setInterval> | undefined;

  async function begin(): Promise<void> {
    if (take) return;
    const own: Take = (take = { abort: new AbortController() });
    const recording = await startRecording().catch(() => undefined);
    if (take !== own) return void recording?.stop();
    if (!(own.recording = recording)) {
      take = undefined;
      return onProblem(wording.get('chatInputMicrophoneErrorText'));
    }
    const began = Date.now();
    meter.replaceChildren(...Array.from({ length: BARS }, () => h('i')));
    write(time, clock(0));
    ticker = setInterval(() => {
      const seconds = Math.floor((Date.now() - began) / 1000);
      write(time, clock(seconds));
      meter.appendChild(meter.firstChild as HTMLElement).style.height = `${recording!.level() * 100}%`;
      if (seconds >= MAX_SECONDS) void finish();
    }, TICK_MS);
    show(bar, true);
    wording.text(phase, 'chatInputRecordingText');
    onActive(true);
    done.focus();
  }

  async function finish(): Promise<void> {
    const own = take;
    if (!own?.recording || own.isSending) return;
    clearInterval(ticker);
    own.isSending = true;
    wording.text(phase, 'chatInputTranscribingText');
    try {
      const body = await own.recording.stop();
      const response = await http.request('/transcribe', { body, signal: own.abort.signal });
      const { text } = (await response.json()) as { text: string };
      if (take !== own) return;
      end();
      onText(text);
    } catch (error) {
      if (take !== own) return;
      // The recording stays, so Finish tries again.
      own.isSending = false;
      wording.bind(phase, () => write(phase, ''));
      onProblem(wording.get('chatInputTranscribeErrorText', { reason: messageOf(error) }));
    }
  }

  function end(): void {
    if (!take) return;
    clearInterval(ticker);
    take.abort.abort();
    void take.recording?.stop();
    take = undefined;
    show(bar, false);
    onActive(false);
  }

  onEscape(bar, end);
  signal.addEventListener('abort', end);
  return { start, bar: show(bar, false), cancel: end };
}
