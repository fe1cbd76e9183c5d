// assistant-ui's primitives on its AG-UI runtime, with Streamdown and its plugins for code and maths.
import { HttpAgent } from '@ag-ui/client';
import {
  AssistantRuntimeProvider,
  ComposerPrimitive,
  ExportedMessageRepository,
  MessagePrimitive,
  ThreadPrimitive,
} from '@assistant-ui/react';
import { fromAgUiMessages, useAgUiRuntime } from '@assistant-ui/react-ag-ui';
import { StreamdownTextPrimitive } from '@assistant-ui/react-streamdown';
import { code } from '@streamdown/code';
import { math } from '@streamdown/math';
import 'katex/dist/katex.min.css';
import { createRoot } from 'react-dom/client';
import './assistant-ui.tailwind.css';

const agent = new HttpAgent({ url: '/agent' });
const adapters = {
  history: {
    load: async () => ExportedMessageRepository.fromArray(fromAgUiMessages(window.given)),
    async append() {},
  },
};

const plugins = { code, math };
// Links are then plain anchors, as in the other chats, and not buttons that open a dialog.
const linkSafety = { enabled: false };
const markdown = { Text: () => <StreamdownTextPrimitive plugins={plugins} linkSafety={linkSafety} defer /> };

// As in its styled thread, the browser may skip a message that is off screen.
const drawMessage = ({ message }) => (
  <MessagePrimitive.Root className="my-3 [contain-intrinsic-size:auto_100px] [content-visibility:auto]">
    <MessagePrimitive.Parts components={message.role === 'user' ? undefined : markdown} />
  </MessagePrimitive.Root>
);

function App() {
  return (
    <AssistantRuntimeProvider runtime={useAgUiRuntime({ agent, adapters })}>
      <ThreadPrimitive.Root className="flex h-full flex-col">
        <ThreadPrimitive.Viewport className="flex-1 overflow-y-auto">
          <div className="mx-auto max-w-3xl">
            <ThreadPrimitive.Messages>{drawMessage}</ThreadPrimitive.Messages>
          </div>
        </ThreadPrimitive.Viewport>
        <ComposerPrimitive.Root className="mx-auto w-3xl p-2">
          <ComposerPrimitive.Input className="w-full rounded border p-2" />
        </ComposerPrimitive.Root>
      </ThreadPrimitive.Root>
    </AssistantRuntimeProvider>
  );
}

createRoot(document.getElementById('app')).render(<App />);
