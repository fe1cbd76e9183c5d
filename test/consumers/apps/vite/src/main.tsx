import { StrictMode, useState } from 'react';
import { createRoot } from 'react-dom/client';
import { z } from 'zod';
import { HeddleError, streaming } from 'heddle';
import { Chat, exposeComponent, HeddleProvider, useChat, useTool } from 'heddle/react';

const note = exposeComponent(({ text }: { text: string }) => <p role="note">{text}</p>, {
  name: 'Note',
  description: 'A paragraph for the user',
  props: { text: streaming(z.string()) },
});

function Assistant() {
  const [level, setLevel] = useState(100);
  const { error } = useChat();
  useTool({
    name: 'dim',
    description: 'Set the brightness of the light',
    schema: z.object({ level: z.number() }),
    handler({ level }) {
      setLevel(level);
      return `dimmed to ${level}`;
    },
  });
  return (
    <>
      <output id="level">{level}</output>
      <output id="failure">{error instanceof HeddleError && error.code}</output>
      <Chat components={[note]} />
    </>
  );
}

createRoot(document.getElementById('root')!).render(
  <StrictMode>
    <HeddleProvider url="/api/heddle">
      <Assistant />
    </HeddleProvider>
  </StrictMode>,
);
