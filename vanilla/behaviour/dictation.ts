import { BehaviorSubject } from 'rxjs';
import { messageOf } from '#basics';
import type { Http } from '#protocol';
import type { ComposerState } from './composer.js';
import { startRecording, type Recording } from './recording.js';

const MAX_MS = 300_000;

/** After a failure the recording is `kept`, so that Finish tries again. */
export type DictationPhase = 'idle' | 'recording' | 'transcribing' | 'kept';

/** One recording, from the click on the microphone to its text. */
interface Take {
  readonly threadId: string;
  readonly abort: AbortController;
  recording?: Recording;
  timer?: ReturnType<typeof setTimeout>;
}

/** Records the user, has the runtime transcribe that, and adds the text to the draft. */
export class Dictation {
  readonly phase$ = new BehaviorSubject<DictationPhase>('idle');
  #take?: Take;

  constructor(
    private readonly composer: ComposerState,
    private readonly http: Http,
  ) {}

  /** The loudness now, from 0 to 1. */
  get level(): number {
    return this.#take?.recording?.level() ?? 0;
  }

  async begin(): Promise<void> {
    const { composer } = this;
    if (this.#take) return;
    const take: Take = (this.#take = {
      threadId: composer.chat.snapshot.threadId,
      abort: new AbortController(),
    });
    take.recording = await startRecording().catch(() => undefined);
    if (this.#take !== take) return void take.recording?.stop();
    if (!take.recording) {
      this.#take = undefined;
      return composer.report(composer.label('chatInputMicrophoneErrorText'));
    }
    take.timer = setTimeout(() => void this.finish(), MAX_MS);
    composer.report();
    this.phase$.next('recording');
  }

  async finish(): Promise<void> {
    const { composer } = this;
    const take = this.#take;
    if (!take?.recording || this.phase$.value === 'transcribing') return;
    clearTimeout(take.timer);
    this.phase$.next('transcribing');
    try {
      const body = await take.recording.stop();
      const response = await this.http.request('/transcribe', { body, signal: take.abort.signal });
      const { text } = (await response.json()) as { text: string };
      if (this.#take !== take) return;
      this.cancel();
      composer.append(text.trim(), ' ', take.threadId);
    } catch (error) {
      if (this.#take !== take) return;
      this.phase$.next('kept');
      composer.report(composer.label('chatInputTranscribeErrorText', { reason: messageOf(error) }));
    }
  }

  /** Releases the microphone. */
  cancel(): void {
    const take = this.#take;
    if (!take) return;
    this.#take = undefined;
    clearTimeout(take.timer);
    take.abort.abort();
    void take.recording?.stop();
    this.composer.report();
    this.phase$.next('idle');
  }
}
