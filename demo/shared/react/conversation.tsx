import type { ReactNode } from 'react';
import type { ChatMessage } from 'heddle';
import * as H from 'heddle/react';
import { MESSAGE_ACTIONS, type Assistant } from '../chat.js';

interface Props {
  readonly assistant: Assistant;
  readonly components: readonly H.ExposedComponent[];
}

const drawMessage = (message: ChatMessage): ReactNode => (
  <H.MessageRoot message={message} className="message">
    <H.MessageBody className="body" />
    <H.MessageEditor />
    <div className="actions">
      {MESSAGE_ACTIONS.map((action) => (
        <H.MessageAction key={action} action={action} />
      ))}
      <H.MessagePosition />
      <H.MessageAction action="next" />
    </div>
  </H.MessageRoot>
);

/** A chat built from the unstyled parts. */
export const Conversation = ({ assistant, components }: Props): ReactNode => (
  <H.ConversationRoot asChild components={components} options={{ system: assistant.system }}>
    <main className="chat">
      <H.ConversationViewport className="messages">
        <H.ConversationEmpty className="welcome">
          <h2>{assistant.greeting}</h2>
          <p>{assistant.introduction}</p>
        </H.ConversationEmpty>
        <H.Messages>{drawMessage}</H.Messages>
        <div className="working" />
        <H.ConversationError className="failure" />
        <H.ConversationAction action="retry" className="button" />
      </H.ConversationViewport>
      <div className="chips">
        <H.Suggestions>{(suggestion) => <H.SuggestionAction suggestion={suggestion} />}</H.Suggestions>
        <H.ComposerFiles>{(file) => <H.ComposerFile file={file} />}</H.ComposerFiles>
        <H.ComposerProblems className="failure" />
      </div>
      <H.ComposerRoot className="composer">
        <H.ComposerAction action="addFiles" />
        <H.ComposerInput placeholder={assistant.placeholder} />
        <H.ComposerAction action="stop" />
        <H.ComposerAction action="send" />
      </H.ComposerRoot>
    </main>
  </H.ConversationRoot>
);
