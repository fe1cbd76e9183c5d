import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { Chat, HeddleProvider } from 'heddle/react';
import { route } from '../../shared/route.js';
import { AGENT_ID, labels, openGenerativeUI, suggestions } from '../host.js';

createRoot(document.getElementById('app')!).render(
  <StrictMode>
    <HeddleProvider url="/api/heddle" openGenerativeUI={openGenerativeUI}>
      <main>
        <Chat
          agentId={AGENT_ID}
          threadId={route.get()}
          labels={labels}
          suggestions={suggestions}
          showHeader={false}
        />
      </main>
    </HeddleProvider>
  </StrictMode>,
);
