// All that shows files. It loads with the first one.
import type { ContentPart } from 'heddle';
import { memo } from '#basics';
import { filenameOf } from '#binding';
import { guessedEncodings } from '../../behaviour/incoming-files.js';
import { arrange, h } from '../../dom.js';
import type { ViewContext } from './context.js';
import { fileChip } from './files.js';

export { default as STYLES } from './files.css?raw';
export { fileChip };

/** Gives the function that shows a draft's files in `element`, each with a button that takes it out. */
export function createTray({ chat, wording }: ViewContext, element: HTMLElement): () => void {
  const chipOf = memo((file: ContentPart) => {
    const encoding = guessedEncodings.get(file);
    const detail = encoding ? wording.text(h('small'), 'attachmentEncodingText', { encoding }) : undefined;
    const chip = fileChip(wording, file, detail);
    const remove = wording.iconButton('attachmentRemoveLabel', 'close', () =>
      chat.setDraft(({ files }) => ({ files: files.filter((each) => each !== file) })),
    );
    const name = filenameOf(file) ?? wording.get('attachmentUnnamedLabel');
    chip.append(wording.name(remove, 'attachmentRemoveLabel', { name }));
    return chip;
  });
  return () => arrange(element, [...new Set(chat.draft.files)].map(chipOf));
}
