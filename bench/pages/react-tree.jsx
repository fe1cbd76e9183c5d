import { exposeComponent, HeddleProvider, useUiChat } from 'heddle/react';
import { createRoot } from 'react-dom/client';
import { CARD, LIGHT, NOTE } from './props.js';

const Card = ({ title, children }) => (
  <section>
    <h2>{title}</h2>
    {children}
  </section>
);
const Note = ({ text }) => <p>{text}</p>;
const Light = ({ id, level, on }) => <label>{`${id}: ${on ? level : 'off'}`}</label>;

const components = [
  exposeComponent(Card, { name: 'Card', description: 'A card', props: CARD, children: 'any' }),
  exposeComponent(Note, { name: 'Note', description: 'A paragraph', props: NOTE }),
  exposeComponent(Light, { name: 'Light', description: 'A light', props: LIGHT }),
];

function App() {
  const { messages, send, switchThread } = useUiChat({ components });
  Object.assign(window, { send, switchThread });
  return messages.map(({ id, ui }) => <div key={id}>{ui}</div>);
}

createRoot(document.getElementById('app')).render(
  <HeddleProvider url="/api/heddle">
    <App />
  </HeddleProvider>,
);
