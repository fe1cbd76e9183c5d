import type { AssistantMessage, ChatOptions, MessageContent } from 'heddle';
import { modelAgent, type ModelAgentOptions, type RuntimeOptions } from 'heddle/server';
import { startRuntime, until } from '../runtime.js';

/** A chat with a `modelAgent` behind a runtime. */
export async function talkTo(
  options: ModelAgentOptions,
  chatOptions: ChatOptions<any> = {},
  runtime: Partial<RuntimeOptions> = {},
) {
  const server = await startRuntime(modelAgent({ maxRetries: 0, ...options }), runtime);
  const chat = server.client().chat(chatOptions);
  const replies = () =>
    chat.snapshot.messages.filter((message): message is AssistantMessage => message.role === 'assistant');
  return {
    chat,
    replies,
    warnings: () => server.logged.filter(({ error }) => !error).map(({ message }) => message),
    /** Sends a message, and gives the last reply's text or the error's code. */
    async say(content: MessageContent) {
      await chat.send(content);
      return chat.snapshot.error?.code ?? replies().at(-1)?.content;
    },
    async reload() {
      const again = server.client().chat({ ...chatOptions, threadId: chat.snapshot.threadId });
      return until(again, ({ status }) => status !== 'loading');
    },
  };
}

export const attachment = (type: string, mimeType: string, data: string): any => ({
  type,
  source: { type: 'data', mimeType, value: btoa(data) },
});
