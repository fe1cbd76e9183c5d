export interface Speaker {
  readonly isAvailable: boolean;
  /** Reads a text aloud in place of any other. `onEnd` is called however it ends. */
  speak(text: string, onEnd: () => void): void;
  stop(): void;
}

/** The browser's speech synthesis. `onVoices` fires when its voices, which may load late or never, have changed. */
export function createSpeaker(host: HTMLElement, onVoices: () => void, signal: AbortSignal): Speaker {
  const synthesis: SpeechSynthesis | undefined = globalThis.speechSynthesis;
  let isAvailable: boolean | undefined;
  let ended: (() => void) | undefined;

  function stop(): void {
    const onEnd = ended;
    if (!onEnd) return;
    ended = undefined;
    synthesis?.cancel();
    onEnd();
  }

  function recheck(): void {
    isAvailable = undefined;
    onVoices();
  }
  synthesis?.addEventListener('voiceschanged', recheck, { signal });
  signal.addEventListener('abort', stop);

  return {
    get isAvailable() {
      return (isAvailable ??= !!synthesis?.getVoices().length);
    },
    speak(text, onEnd) {
      stop();
      const own = (ended = () => onEnd());
      // Some voices fall silent in the middle of a long utterance.
      const lines = text.split('\n');
      lines.forEach((line, index) => {
        const utterance = new SpeechSynthesisUtterance(line);
        utterance.lang = host.closest<HTMLElement>('[lang]')?.lang ?? '';
        utterance.onerror = () => ended === own && stop();
        if (index === lines.length - 1) utterance.onend = () => ended === own && stop();
        synthesis?.speak(utterance);
      });
    },
    stop,
  };
}
