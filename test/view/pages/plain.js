/* global document, Heddle */
const element = document.querySelector('heddle-chat');
const make = (tag, properties) => Object.assign(document.createElement(tag), properties);
const branded = ({ text }) => make('p', { className: 'own', textContent: `Acme ${text}` });

Heddle.register({
  labels: { modalHeaderTitle: 'Helper' },
  suggestions: { suggestions: [{ title: 'Dim it', message: 'Dim the light' }] },
  components: [
    {
      name: 'Note',
      description: 'A note',
      props: { text: { type: 'string', 'x-streaming': true } },
      component: branded,
    },
  ],
  tools: [
    {
      name: 'dim',
      description: 'Dim the light',
      parameters: { type: 'object', properties: { level: { type: 'number' } }, required: ['level'] },
      handler: ({ level }) => `at ${level}`,
      render: ({ result }) => branded({ text: `card ${result}` }),
    },
  ],
});

element.addEventListener(
  'heddle-status',
  ({ detail }) => (document.querySelector('output').value = detail.status),
);
document.getElementById('help').onclick = () => (element.open = true);
document.getElementById('replace').onclick = () =>
  Object.assign(element, {
    messageView: { assistantMessage: branded, userMessage: branded },
    welcomeScreen: () => branded({ text: 'welcome' }),
    header: ({ title }) => branded({ text: title }),
    composer: ({ send }) => make('button', { textContent: 'Acme send', onclick: () => send('Ping') }),
  });
