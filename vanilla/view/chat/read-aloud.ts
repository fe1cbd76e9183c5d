import type { ViewContext } from './context.js';

export function readAloudButton({ speaker, wording }: ViewContext, text: () => string): HTMLButtonElement {
  const mark = (isReading: boolean): void => {
    read.classList.toggle('active', isReading);
    wording.name(
      read,
      isReading ? 'assistantMessageToolbarStopReadingLabel' : 'assistantMessageToolbarReadAloudLabel',
    );
  };
  const read = wording.iconButton('assistantMessageToolbarReadAloudLabel', 'speaker', () => {
    if (read.classList.contains('active')) return speaker.stop();
    mark(true);
    speaker.speak(text(), () => mark(false));
  });
  return read;
}
