import type { AssistantMessage, UiNode, UiText } from 'heddle';
import { sectionsOf, viewsOf, type Section } from '../../behaviour/replies.js';
import { h, Keyed, part, show, write } from '../../dom.js';
import { createProse } from '../prose.js';
import type { Row, ViewContext } from './context.js';
import { Slot } from '../../behaviour/outlets.js';

interface SectionView {
  readonly element: HTMLElement;
  update(nodes: Section, done: boolean): void;
  dispose?(): void;
}

/** What a reply says: Markdown and components in their order, or else the app's own view of the message. */
export function createReplyBody(context: ViewContext): Row<AssistantMessage> {
  const { chat, wording, outlets } = context;
  const views = viewsOf(chat);
  const own = new Slot(outlets);
  const sections = new Keyed<SectionView>(h('div', 'stack'));
  const element = h('div', 'stack', own.element, sections.element);
  let sources: AssistantMessage['sources'];

  function createSection(first: UiNode): SectionView {
    if (first.kind === 'component') {
      const slot = new Slot(outlets);
      return {
        element: slot.element,
        update: (nodes) => slot.fill({ tree: { nodes, views } }),
        dispose: () => slot.dispose(),
      };
    }
    if (first.undrawable) {
      const summary = wording.text(h('summary'), 'assistantMessageUndrawableText');
      const details = part('details', 'note undrawable', summary);
      // Filled late, so that it is not read aloud.
      const written = h('p', 'plain');
      details.append(written);
      details.ontoggle = () => write(written, details.open ? first.text : '');
      return { element: details, update() {} };
    }
    const prose = createProse(context);
    return {
      element: prose.element,
      update: ([node], done) => prose.update((node as UiText).text, done, context.props.markdown, sources),
      dispose: prose.dispose,
    };
  }

  return {
    element,
    update(message) {
      const view = context.props.messageView?.assistantMessage;
      const { content: text } = message;
      const isStreaming = message.status === 'streaming';
      const isOwn = own.mount('The assistant message', text && view, { message, text, isStreaming });
      sources = message.sources;
      const all = view ? [] : sectionsOf(message);
      sections.update(
        all,
        ([{ key }]) => key,
        (nodes, section = createSection(nodes[0])) => {
          section.update(nodes, !isStreaming || nodes !== all.at(-1));
          return section;
        },
      );
      show(sections.element, all.length);
      show(element, isOwn || all.length);
    },
    dispose() {
      own.dispose();
      sections.dispose();
    },
  };
}
