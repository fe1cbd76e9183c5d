// A hand-built chat that shows nothing but generated interfaces.
import { createClient, type OpenGenerativeUIOptions, type SandboxFunction } from 'heddle';
import { connectGeneratedUi, isGeneratedUi, mountGeneratedUi, type GeneratedUiView } from 'heddle/vanilla';
import { z } from 'zod';

const calls: unknown[] = [];
const sandboxFunctions: SandboxFunction<any>[] = [
  {
    name: 'save',
    description: 'Saves a number',
    parameters: z.object({ n: z.number() }),
    handler({ n }) {
      if (n < 0) throw new Error('No negatives.');
      return { saved: calls.push(n) };
    },
  },
  { name: 'read', description: 'Reads', readOnly: true, handler: () => 'read' },
  {
    name: 'hang',
    description: 'Never ends',
    handler: (_, { signal }) =>
      new Promise(() => (calls.push('hanging'), (signal.onabort = () => calls.push('aborted')))),
  },
];

const options: OpenGenerativeUIOptions = JSON.parse(new URLSearchParams(location.search).get('options')!);
const chat = createClient({ url: '/api/heddle', openGenerativeUI: { sandboxFunctions, ...options } }).chat({
  threadId: 'thread',
});
connectGeneratedUi(chat);

const views = new Map<string, [HTMLElement, GeneratedUiView]>();
chat.messages$.subscribe((messages) => {
  for (const [id, [element, view]] of views) {
    if (messages.some((message) => message.id === id)) continue;
    view.dispose();
    element.remove();
    views.delete(id);
  }
  for (const message of messages.filter(isGeneratedUi)) {
    if (!views.has(message.id)) {
      const element = document.body.appendChild(document.createElement('section'));
      views.set(message.id, [element, mountGeneratedUi(element, chat)]);
    }
    views.get(message.id)![1].update(message);
  }
});

document.documentElement.style.colorScheme = 'light dark';
Object.assign(window, { chat, calls });
