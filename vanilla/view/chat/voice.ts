import type { Http } from '#protocol';
import type { ComposerState } from '../../behaviour/composer.js';
import { Dictation } from '../../behaviour/dictation.js';
import { closeOnEscape } from '../../behaviour/keys.js';
import { h, part, set, show, write } from '../../dom.js';
import type { ViewContext } from './context.js';

export { default as STYLES } from './voice.css?raw';

const BARS = 110;
const TICK_MS = 100;

export interface Voice {
  readonly start: HTMLButtonElement;
  readonly bar: HTMLElement;
  cancel(): void;
}

const clock = (seconds: number): string =>
  `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, '0')}`;

/** @param onActive The bar takes the place of the composer's buttons while this is true. */
export function createVoice(
  { wording, signal }: ViewContext,
  composer: ComposerState,
  http: Http,
  onActive: (isActive: boolean) => void,
): Voice {
  const dictation = new Dictation(composer, http);
  const cancel = (): void => dictation.cancel();
  const start = wording.iconButton('chatInputToolbarStartTranscribeButtonLabel', 'microphone', () =>
    dictation.begin(),
  );
  const abandon = wording.iconButton('chatInputToolbarCancelTranscribeButtonLabel', 'close', cancel);
  const done = wording.iconButton(
    'chatInputToolbarFinishTranscribeButtonLabel',
    'check',
    () => dictation.finish(),
    'primary',
  );
  const [status, time, meter] = [set(h('span'), { role: 'status' }), h('span', 'time'), h('div', 'meter')];
  const bar = show(part('div', 'recorder', abandon, status, meter, time, done), false);
  let ticker: ReturnType<typeof setInterval> | undefined;

  function startMeter(): void {
    const began = Date.now();
    meter.replaceChildren(...Array.from({ length: BARS }, () => h('i')));
    write(time, clock(0));
    ticker = setInterval(() => {
      write(time, clock(Math.floor((Date.now() - began) / 1000)));
      meter.appendChild(meter.firstChild as HTMLElement).style.height = `${dictation.level * 100}%`;
    }, TICK_MS);
  }

  dictation.phase$.subscribe((phase) => {
    clearInterval(ticker);
    if (phase === 'idle' && bar.hidden) return;
    show(bar, phase !== 'idle');
    onActive(phase !== 'idle');
    if (phase === 'recording') {
      startMeter();
      done.focus();
    }
    if (phase === 'kept') wording.bind(status, () => write(status, ''));
    else wording.text(status, phase === 'recording' ? 'chatInputRecordingText' : 'chatInputTranscribingText');
  });
  closeOnEscape(bar, cancel);
  signal.addEventListener('abort', cancel);
  return { start, bar, cancel };
}
