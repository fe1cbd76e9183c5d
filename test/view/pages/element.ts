import { composerOptions } from './composer-options.js';

const chat = Object.assign(document.querySelector('heddle-chat')!, composerOptions, {
  tools: [{ name: 'wipe', description: 'Wipe', human: true }],
  onFeedback() {},
});

for (const [textContent, onclick] of Object.entries({
  Disable: () => (chat.composerDisabled = true),
  Write: () => chat.focus(),
}))
  chat.before(Object.assign(document.createElement('button'), { textContent, onclick }));
