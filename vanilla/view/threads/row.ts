import type { Thread } from 'heddle';
import { isSubmitKey, closeOnEscape } from '../../behaviour/keys.js';
import { h, part, set, show, write, type Widget } from '../../dom.js';
import { attachMenu } from '../menu.js';
import { button, type Wording } from '../wording.js';

/** What a row can ask of its list. `rename` says whether it worked. */
export interface RowActions {
  select(thread: Thread): void;
  rename(thread: Thread, name: string): Promise<boolean>;
  toggleArchived(thread: Thread): void;
  remove(thread: Thread): void;
}

export interface ThreadRow extends Widget {
  update(thread: Thread, isCurrent: boolean): void;
}

export const nameOf = (wording: Wording, { name }: Thread): string =>
  name ?? wording.get('threadUntitledText');

export function createThreadRow(wording: Wording, thread: Thread, actions: RowActions): ThreadRow {
  const title = set(h('span', 'name'), { dir: 'auto' });
  const archived = wording.text(h('small'), 'threadArchivedText');
  const select = button('thread-button', () => actions.select(thread), title, archived);
  const more = wording.iconButton('threadMenuLabel', 'more');
  const element = part('li', 'thread', select, more);

  attachMenu(more, () => [
    { label: wording.get('threadRenameLabel'), action: rename },
    {
      label: wording.get(thread.archived ? 'threadUnarchiveLabel' : 'threadArchiveLabel'),
      action: () => actions.toggleArchived(thread),
    },
    '-',
    { label: wording.get('threadDeleteLabel'), action: () => actions.remove(thread) },
  ]);

  function rename(): void {
    const input = set(h('input'), { value: thread.name ?? '', dir: 'auto' });
    let isSettled = false;

    function finish(): void {
      const hadFocus = input.matches(':focus');
      isSettled = true;
      input.remove();
      show(select, true);
      show(more, true);
      if (hadFocus) select.focus();
    }

    // After a failure the name stays in its box, to be tried again.
    async function save(): Promise<void> {
      if (isSettled) return;
      const name = input.value.trim();
      isSettled = true;
      if (!name || name === thread.name || (await actions.rename(thread, name))) finish();
      else isSettled = false;
    }

    closeOnEscape(input, finish);
    input.addEventListener('blur', save);
    input.addEventListener('keydown', (event) => {
      if (!isSubmitKey(event)) return;
      event.preventDefault();
      void save();
    });
    element.prepend(wording.name(input, 'threadNameLabel'));
    input.focus();
    input.select();
    show(select, false);
    show(more, false);
  }

  return {
    element,
    update(latest, isCurrent) {
      const name = nameOf(wording, (thread = latest));
      write(title, name);
      show(archived, thread.archived);
      set(select, { 'aria-current': isCurrent || undefined, title: name });
      set(element, { part: isCurrent ? 'thread current-thread' : 'thread' }).classList.toggle(
        'current',
        isCurrent,
      );
      wording.name(more, 'threadMenuLabel', { name });
    },
  };
}
