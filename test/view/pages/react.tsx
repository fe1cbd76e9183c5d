import { createContext, StrictMode, useContext, useState } from 'react';
import { createRoot } from 'react-dom/client';
import {
  Chat,
  ChatConfigurationProvider,
  exposeComponent,
  HeddleProvider,
  ThreadList,
  useChat,
  useChatConfiguration,
  useRenderTool,
  useTool,
  type ChatProps,
} from 'heddle/react';
import { dim, labels, note, noteProps, suggestions } from './shared.js';

const Brand = createContext('no context');
const Branded = ({ text }: { text: string }) => <p className="own">{`${useContext(Brand)} ${text}`}</p>;
const components = [exposeComponent(Branded, { ...note, props: noteProps })];

const replaced: ChatProps = {
  messageView: { assistantMessage: Branded, userMessage: Branded },
  welcomeScreen: () => <Branded text="welcome" />,
  header: ({ title }) => <Branded text={title} />,
  composer: ({ send }) => <button onClick={() => send('Ping')}>{useContext(Brand)} send</button>,
};

function App() {
  const [isReplaced, setReplaced] = useState(false);
  const { setModalOpen } = useChatConfiguration()!;
  useTool(dim);
  useRenderTool({ name: 'dim', render: ({ result }) => <Branded text={`card ${result}`} /> });
  return (
    <>
      <button onClick={() => setModalOpen!(true)}>Help</button>
      <button onClick={() => setReplaced(true)}>Replace</button>
      <output>{useChat().status}</output>
      <ThreadList />
      <Chat mode="popup" components={components} suggestions={suggestions} {...(isReplaced && replaced)} />
    </>
  );
}

createRoot(document.querySelector('app-root')!).render(
  <StrictMode>
    <Brand.Provider value="Acme">
      <HeddleProvider url="/api/heddle">
        <ChatConfigurationProvider isModalDefaultOpen={false} labels={labels}>
          <App />
        </ChatConfigurationProvider>
      </HeddleProvider>
    </Brand.Provider>
  </StrictMode>,
);
