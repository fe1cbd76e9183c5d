// package.json holds rehype-harden at 1.1.9 for this page. 1.1.12 drops the source positions by which Streamdown,
// CopilotChat's Markdown renderer, tells that a block has changed and that code is not inline.
import { CopilotChat, CopilotKitProvider, HttpAgent, useAgent } from '@copilotkit/react-core/v2';
import '@copilotkit/react-core/v2/styles.css';
import { useEffect } from 'react';
import { createRoot } from 'react-dom/client';

const agents = { default: new HttpAgent({ url: '/agent' }) };

function History() {
  const { agent } = useAgent({ updates: [] });
  useEffect(() => agent.setMessages(window.given), [agent]);
}

createRoot(document.getElementById('app')).render(
  <CopilotKitProvider agents__unsafe_dev_only={agents}>
    <CopilotChat />
    <History />
  </CopilotKitProvider>,
);
