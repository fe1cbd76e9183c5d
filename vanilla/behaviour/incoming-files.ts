// The ways in which files reach a composer, beside its picker.
import { listen } from '../dom.js';

/** Takes files that are dropped on `zone`, which has `data-dropping` while some are over it. */
export function acceptDrops(
  zone: HTMLElement,
  isOn: () => boolean,
  add: (files: File[]) => void,
  signal?: AbortSignal,
): void {
  let depth = 0;
  const on = (
    type: 'dragenter' | 'dragover' | 'dragleave' | 'drop',
    next: (event: DragEvent) => number,
  ): void =>
    listen(
      zone,
      type,
      (event) => {
        if (!isOn() || !event.dataTransfer?.types.includes('Files')) return;
        event.preventDefault();
        zone.toggleAttribute('data-dropping', (depth = next(event)) > 0);
      },
      signal,
    );
  on('dragenter', () => depth + 1);
  on('dragover', () => depth);
  on('dragleave', () => Math.max(0, depth - 1));
  on('drop', (event) => (add([...event.dataTransfer!.files]), 0));
}

export function acceptPastes(
  input: HTMLElement,
  isOn: () => boolean,
  add: (files: File[]) => void,
  signal?: AbortSignal,
): void {
  listen(
    input,
    'paste',
    (event) => {
      const { files = [], types = [] } = event.clipboardData ?? {};
      // An office program puts a picture of the copied text beside the text.
      const isText = types.includes('text/plain') && types.includes('text/html');
      if (!files.length || isText || !isOn()) return;
      event.preventDefault();
      add([...files]);
    },
    signal,
  );
}

/** Characters. A text box that holds much more is slow to type in, and hard to read. */
const LONG_PASTE = 10_000;

/** Takes pasted text that is better off as a file. */
export function acceptLongPastes(
  input: HTMLElement,
  isOn: () => boolean,
  add: (text: string) => void,
  signal?: AbortSignal,
): void {
  listen(
    input,
    'paste',
    (event) => {
      const text = event.clipboardData?.getData('text/plain') ?? '';
      if (text.length <= LONG_PASTE || event.defaultPrevented || !isOn()) return;
      event.preventDefault();
      add(text);
    },
    signal,
  );
}

/** For each text file whose encoding was told from its content, what that was. */
export const guessedEncodings = /* @__PURE__ */ new WeakMap<object, string>();
