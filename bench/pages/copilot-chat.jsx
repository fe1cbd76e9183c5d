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
