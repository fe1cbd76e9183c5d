import { fireEvent, render, screen } from '@testing-library/react';
import * as H from 'heddle/react';
import { scriptedAgent } from 'heddle/testing';
import { createRef } from 'react';
import { renderToString } from 'react-dom/server';
import { expect, test, vi } from 'vitest';

test('a part takes the app’s element, with its classes, ref and handlers', async () => {
  const agent = scriptedAgent(['Hello']);
  const client = agent.client();
  const ref = createRef<HTMLButtonElement>();
  const onClick = vi.fn().mockImplementationOnce((event) => event.preventDefault());
  render(
    <H.HeddleProvider client={client}>
      <H.ConversationRoot>
        <H.ComposerInput placeholder="Mine" />
        <H.ComposerAction action="send" className="outer" onClick={onClick} asChild>
          <button ref={ref} className="inner">
            ➤
          </button>
        </H.ComposerAction>
      </H.ConversationRoot>
    </H.HeddleProvider>,
  );
  const send = screen.getByRole('button', { name: 'Send' });
  expect([ref.current, send.className, send.matches(':disabled')]).toEqual([send, 'outer inner', true]);
  const input = screen.getByPlaceholderText<HTMLTextAreaElement>('Mine');
  fireEvent.input(input, { target: { value: 'Hi' } });
  fireEvent.click(send);
  expect(input.value).toBe('Hi');
  fireEvent.click(send);
  await expect.poll(() => agent.requests).toHaveLength(1);
});

test('parts are drawn on a server, and say what is wrong with their use', () => {
  const html = (children: React.ReactNode) =>
    renderToString(<H.HeddleProvider url="/api/heddle">{children}</H.HeddleProvider>);
  expect(
    html(
      <H.ConversationRoot>
        <H.ConversationEmpty />
        <H.ComposerAction action="stop" />
      </H.ConversationRoot>,
    ),
  ).toBe('<div data-status="idle" data-empty=""><div>How can I help you today?</div></div>');
  expect(() => html(<H.ComposerInput />)).toThrow('inside a <ConversationRoot>');
  expect(() =>
    html(
      <H.ConversationRoot>
        <H.ComposerAction action={'sned' as 'send'} />
      </H.ConversationRoot>,
    ),
  ).toThrow('Use one of: send, stop');
});

test('the ready-made chat’s replaced message draws its components with MessageParts', async () => {
  const client = scriptedAgent([{ ui: [{ Note: { props: {} } }] }]).client();
  const components = [H.exposeComponent(() => <aside>Drawn</aside>, { name: 'Note', description: 'A note' })];
  const assistantMessage = ({ message }: H.AssistantMessageProps) => <H.MessageParts message={message} />;
  function Ask() {
    const { send } = H.useChat();
    return <button onClick={() => send('Hi')}>Ask</button>;
  }
  render(
    <H.HeddleProvider client={client}>
      <Ask />
      <H.Chat components={components} messageView={{ assistantMessage }} />
    </H.HeddleProvider>,
  );
  fireEvent.click(screen.getByText('Ask'));
  await screen.findByText('Drawn');
});
