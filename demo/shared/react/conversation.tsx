import type { FormEvent, ReactNode } from 'react';
import { useSuggestions, useUiChat, type ExposedComponent } from 'heddle/react';
import { endsTurn, isShown, setbackOf, submitOnEnter, takeText, type Assistant } from '../chat.js';
import { Message } from './message.js';
import { IconButton } from './parts.js';

interface Props {
  readonly assistant: Assistant;
  readonly components: readonly ExposedComponent[];
}

/** A chat built by hand from the hooks. */
export function Conversation({ assistant, components }: Props): ReactNode {
  const chat = useUiChat({ components, system: assistant.system });
  const { suggestions } = useSuggestions();
  const messages = chat.messages.filter(isShown);
  const isRunning = chat.status === 'running';
  const setback = !isRunning && setbackOf(chat.error, chat.run);

  function send(event: FormEvent<HTMLFormElement>): void {
    void chat.send(takeText(event));
    event.currentTarget.reset();
  }

  return (
    <main className="chat" data-status={chat.status}>
      <div className="scroller">
        <div className="messages" role="log" aria-label="Conversation" aria-busy={isRunning}>
          {!messages.length && chat.status === 'idle' && (
            <div className="welcome">
              <h2>{assistant.greeting}</h2>
              <p>{assistant.introduction}</p>
            </div>
          )}
          {messages.map((message, index) => (
            <Message
              key={message.id}
              message={message}
              branch={chat.branches.get(message.id)}
              hasActions={message.role === 'user' || endsTurn(messages, index)}
              isBusy={isRunning}
              edit={chat.edit}
              regenerate={chat.regenerate}
              selectBranch={chat.selectBranch}
            />
          ))}
          {(isRunning || chat.status === 'loading') && <div className="working" aria-hidden />}
          {setback && (
            <div className="setback" role={chat.error ? 'alert' : undefined}>
              <span>{setback}</span>
              <button className="button" onClick={() => chat.retry()}>
                Retry
              </button>
            </div>
          )}
        </div>
      </div>
      <div className="chips">
        {suggestions.map(({ title, message }) => (
          <button key={title} onClick={() => chat.send(message)}>
            {title}
          </button>
        ))}
      </div>
      <form className="composer" onSubmit={send}>
        <textarea
          name="text"
          rows={1}
          aria-label="Message"
          placeholder={assistant.placeholder}
          onKeyDown={({ nativeEvent }) => submitOnEnter(nativeEvent)}
        />
        {isRunning ? (
          <IconButton key="stop" icon="stop" label="Stop" onClick={chat.stop} />
        ) : (
          <IconButton key="send" icon="send" label="Send" type="submit" />
        )}
      </form>
    </main>
  );
}
