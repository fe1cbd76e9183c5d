import { StrictMode, useState, type ComponentProps } from 'react';
import { createRoot } from 'react-dom/client';
import * as H from 'heddle/react';
import { composerOptions } from './composer-options.js';

const IconButton = (props: ComponentProps<'button'>) => (
  <button {...props}>
    <svg width="24" height="24" />
  </button>
);

function App() {
  const [isDisabled, setDisabled] = useState(false);
  const { focus } = H.useDraft();
  return (
    <H.ConversationRoot
      {...composerOptions}
      options={{ tools: [{ name: 'wipe', description: 'Wipe', human: true }] }}
      composerDisabled={isDisabled}
    >
      <button onClick={() => setDisabled(true)}>Disable</button>
      <button onClick={focus}>Write</button>
      <H.Messages>
        {(message) => (
          <H.MessageRoot message={message}>
            <H.MessageBody />
            <H.MessageEditor />
            {(['edit', 'save', 'regenerate', 'thumbsUp', 'previous', 'next'] as const).map((action) => (
              <H.MessageAction key={action} action={action} />
            ))}
            <H.MessagePosition />
          </H.MessageRoot>
        )}
      </H.Messages>
      <H.Approvals>
        {(approval) => (
          <H.ApprovalRoot approval={approval}>
            <H.ApprovalBody />
            <H.ApprovalAction action="approve" />
            <H.ApprovalAction action="decline" />
          </H.ApprovalRoot>
        )}
      </H.Approvals>
      <H.ComposerRoot>
        <H.ComposerProblems />
        <H.ComposerInput />
        <H.ComposerMenu>{(option) => <H.ComposerOption option={option} />}</H.ComposerMenu>
        {(['stop', 'record', 'finishRecording'] as const).map((action) => (
          <H.ComposerAction key={action} action={action} />
        ))}
        <H.ComposerAction action="send" className="outer" asChild>
          <IconButton className="inner" />
        </H.ComposerAction>
      </H.ComposerRoot>
    </H.ConversationRoot>
  );
}

createRoot(document.querySelector('app-root')!).render(
  <StrictMode>
    <H.HeddleProvider url="/api/heddle">
      <App />
    </H.HeddleProvider>
  </StrictMode>,
);
