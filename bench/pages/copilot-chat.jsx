// package.json holds rehype-harden at 1.1.9 for this page. 1.1.12 drops the source positions by which Streamdown,
// CopilotChat's Markdown renderer, tells that a block has changed and that code is not inline.
import { CopilotChat, CopilotKitProvider, HttpAgent, useAgent } from '@copilotkit/react-core/v2';
import '@copilotkit/react-core/v2/styles.css';
import { useEffect } from 'react';
import { createRoot } from 'react-dom/client';
import { defaultRehypePlugins } from 'streamdown';

const agents = { default: new HttpAgent({ url: '/agent' }) };

// By default its Streamdown sanitizes after KaTeX, which strips a formula of its markup.
const { raw, sanitize, katex, harden } = defaultRehypePlugins;
const messageView = {
  assistantMessage: { markdownRenderer: { rehypePlugins: [raw, sanitize, katex, harden] } },
};

function History() {
  const { agent } = useAgent({ updates: [] });
  useEffect(() => agent.setMessages(window.given), [agent]);
}

createRoot(document.getElementById('app')).render(
  <CopilotKitProvider agents__unsafe_dev_only={agents}>
    <CopilotChat messageView={messageView} />
    <History />
  </CopilotKitProvider>,
);
