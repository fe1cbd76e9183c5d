import { memo, useState, type FormEvent, type ReactNode } from 'react';
import type { Branch, ChatActions } from 'heddle';
import { ToolCall, type UiChatMessage } from 'heddle/react';
import { submitOnEnter, takeText, textOf } from '../chat.js';
import { IconButton, Markdown } from './parts.js';

interface Props extends Pick<ChatActions, 'edit' | 'regenerate' | 'selectBranch'> {
  readonly message: UiChatMessage;
  readonly branch: Branch | undefined;
  readonly hasActions: boolean;
  readonly isBusy: boolean;
}

export const Message = memo(function Message({
  message,
  branch,
  hasActions,
  isBusy,
  ...chat
}: Props): ReactNode {
  const [isEditing, setEditing] = useState(false);
  const { id } = message;
  const text = textOf(message);

  function save(event: FormEvent): void {
    void chat.edit(id, takeText(event));
    setEditing(false);
  }

  if (isEditing) {
    return (
      <form className="editor" onSubmit={save} onKeyDown={({ key }) => key === 'Escape' && setEditing(false)}>
        <textarea
          name="text"
          aria-label="Edited message"
          defaultValue={text}
          required
          autoFocus
          onKeyDown={({ nativeEvent }) => submitOnEnter(nativeEvent)}
        />
        <button type="button" className="button" onClick={() => setEditing(false)}>
          Cancel
        </button>
        <button className="button primary" disabled={isBusy}>
          Save
        </button>
      </form>
    );
  }

  return (
    <article className="message" data-role={message.role} data-status={message.status}>
      {message.role === 'assistant' ? (
        <>
          {message.ui ?? (text && <Markdown text={text} />)}
          {message.toolCalls?.map((call) => (
            <ToolCall key={call.id} call={call} />
          ))}
        </>
      ) : (
        <p className="bubble">{text}</p>
      )}
      {hasActions && (
        <fieldset className="actions" disabled={isBusy}>
          {message.role === 'user' ? (
            <IconButton icon="edit" label="Edit" onClick={() => setEditing(true)} />
          ) : (
            <IconButton icon="again" label="Regenerate" onClick={() => chat.regenerate(id)} />
          )}
          {branch && (
            <>
              <IconButton
                icon="previous"
                label="Previous version"
                disabled={branch.index === 0}
                onClick={() => chat.selectBranch(id, branch.index - 1)}
              />
              <span>
                {branch.index + 1} / {branch.count}
              </span>
              <IconButton
                icon="next"
                label="Next version"
                disabled={branch.index === branch.count - 1}
                onClick={() => chat.selectBranch(id, branch.index + 1)}
              />
            </>
          )}
        </fieldset>
      )}
    </article>
  );
});
