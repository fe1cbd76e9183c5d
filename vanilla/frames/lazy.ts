import type { Chat, ChatMessage, Labels } from 'heddle';
import { Part, partsChanged$ } from '#basics';
import { DEFAULT_LABELS } from '#binding';
import { write } from '../dom.js';
import type { GeneratedUiView } from './generated-ui.js';

const sandboxPart = /* @__PURE__ */ new Part('the sandbox', () => import('./generated-ui.js'));

/** Like `mountGeneratedUi`, for those who should not carry the sandbox. Until that is here, a line of text shows. */
export function mountLazyGeneratedUi(element: HTMLElement, chat: Chat): GeneratedUiView {
  let view: GeneratedUiView | undefined;
  let latest: Parameters<GeneratedUiView['update']> | undefined;
  const note = document.createTextNode('');

  function update(message: ChatMessage, labels: Labels = DEFAULT_LABELS): void {
    view ??= sandboxPart.want()?.mountGeneratedUi(element, chat);
    if (view) {
      note.remove();
      return view.update(message, labels);
    }
    latest = [message, labels];
    write(note, sandboxPart.hasFailed ? labels.generatedUiLibraryText : labels.generatedUiPlaceholderText);
    element.append(note);
  }

  const watching = partsChanged$.subscribe(() => !view && latest && update(...latest));
  return {
    update,
    dispose() {
      watching.unsubscribe();
      note.remove();
      view?.dispose();
    },
  };
}
