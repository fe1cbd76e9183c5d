import { Chat, HeddleProvider } from 'heddle/react';
import { createRoot } from 'react-dom/client';

createRoot(document.getElementById('app')).render(
  <HeddleProvider agentUrl="/agent">
    <Chat initialMessages={window.given} />
  </HeddleProvider>,
);
