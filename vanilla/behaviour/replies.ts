import type { AssistantMessage, ChatSnapshot, UiNode } from 'heddle';
import { memo } from '#basics';
import type { ChatSession, Views } from '#binding';

/** A stretch of prose, or the components between two. */
export type Section = [UiNode, ...UiNode[]];

export function sectionsOf({ content, ui, status }: AssistantMessage): Section[] {
  const sections: Section[] = [];
  for (const node of ui ?? (content ? [{ kind: 'text', key: 'prose', text: content } as const] : [])) {
    const last = sections.at(-1);
    if (node.kind === 'component' && last?.[0].kind === 'component') last.push(node);
    // A tree that was cut off by Stop or a failure has its explanation already.
    else if (node.kind === 'component' || node.text || !status) sections.push([node]);
  }
  return sections;
}

/** A greeting that the app put first answers nothing, so it cannot be answered again. */
export const followsPrompt = ({ messages }: ChatSnapshot, messageId: string): boolean =>
  messages.find(({ id, role }) => role === 'user' || id === messageId)?.role === 'user';

/** Each of a model's files ends a message, so the last of a turn may have its words in an earlier one. */
export function textAbove({ messages }: ChatSnapshot, messageId: string): string {
  const above = messages.slice(
    0,
    messages.findIndex(({ id }) => id === messageId),
  );
  const last = above.findLast(({ role, content }) => role !== 'assistant' || content);
  return (last?.role === 'assistant' && last.content) || '';
}

/** Where a chat's trees find their components. It keeps its reference. */
export const viewsOf = /* @__PURE__ */ memo((chat: ChatSession): Views => ({
  get: (name) => chat.catalog()?.get(name),
  warn: chat.home.settings.warn,
})) as <View = unknown>(chat: ChatSession) => Views<View>;
