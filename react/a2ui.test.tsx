import { fireEvent, render, screen } from '@testing-library/react';
import * as H from 'heddle/react';
import { scriptedAgent } from 'heddle/testing';
import { createContext, StrictMode, useContext } from 'react';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { activity, deepText, PANEL } from '../test/a2ui.js';

const Outer = createContext('none');
const Inner = createContext('none');
const ratingProps = z.object({ value: z.number() });

const Panel = ({ props, children, slots }: H.A2uiComponentProps<{ title?: string }>) => (
  <Inner.Provider value="inner">
    <section aria-label={props.title}>
      {children}
      <footer>{slots.footer}</footer>
    </section>
  </Inner.Provider>
);

function Rating({ props, setValue, dispatch }: H.A2uiComponentProps<{ value: number }>) {
  const onClick = () => (setValue('value', props.value + 1), dispatch());
  return <button onClick={onClick}>{`${useContext(Outer)} ${useContext(Inner)} ${props.value}`}</button>;
}

function App({ isReadyMade, replaces }: { isReadyMade: boolean; replaces?: string }) {
  const { send, messages } = H.useChat();
  H.useA2uiComponent({ name: 'Panel', slots: ['footer'], render: Panel });
  H.useA2uiComponent({ name: 'Rating', description: 'Stars', props: ratingProps, render: Rating });
  H.useA2uiComponent({
    name: replaces ?? 'Unused',
    render: ({ props }) => <mark>{String(props.text)}</mark>,
  });
  return (
    <>
      <button onClick={() => send('Hi')}>Ask</button>
      {isReadyMade ? <H.Chat /> : messages.map((each) => <H.MessageParts key={each.id} message={each} />)}
    </>
  );
}

test.each([true, false])('A2UI components keep their context (ready-made: %s)', async (isReadyMade) => {
  const agent = scriptedAgent([activity('a', PANEL), 'Thanks']);
  const client = agent.client();
  const page = (replaces?: string) => (
    <StrictMode>
      <H.HeddleProvider client={client}>
        <Outer.Provider value="outer">
          <App isReadyMade={isReadyMade} replaces={replaces} />
        </Outer.Provider>
      </H.HeddleProvider>
    </StrictMode>
  );
  const { rerender } = render(page());
  fireEvent.click(screen.getByText('Ask'));
  await expect.poll(() => screen.queryByText('outer inner 2')).toBeTruthy();
  const stars = screen.getByText('outer inner 2');
  fireEvent.click(stars);
  await expect.poll(() => stars.textContent).toBe('outer inner 3');
  expect(deepText(screen.getByLabelText('Your stay'))).toMatch(/Stars: 3.*The footer/);
  await expect
    .poll(() => agent.requests[1]?.forwardedProps.a2uiAction.userAction.context)
    .toEqual({ stars: 3 });
  expect(Object.keys(JSON.parse(agent.requests[1]!.context[0]!.value).components)).toEqual(['Rating']);

  rerender(page('Text'));
  expect([(await screen.findByText('Stars: 3')).localName, stars.isConnected]).toEqual(['mark', true]);
});
