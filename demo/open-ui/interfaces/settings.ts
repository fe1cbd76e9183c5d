import { BASE_CSS } from './base.js';

const option = (name: string): string =>
  `<label><input type="radio" name="mode" value="${name.toLowerCase()}" onchange="choose(this.value)">${name}</label>`;

export const settings = {
  initialHeight: 125,
  placeholderMessages: ['Wiring the switches…'],
  css: `${BASE_CSS}
#modes { display: flex; flex-wrap: wrap; gap: 8px; }
label { display: flex; flex: 1; align-items: center; gap: 8px; padding: 12px; border: 2px solid transparent; border-radius: 12px; background: var(--soft); cursor: pointer; }
label:has(:checked) { border-color: var(--accent); }
input { margin: 0; accent-color: var(--accent); }`,
  html: `<h1>Theme</h1><div id="modes" role="radiogroup" aria-label="Theme">${['Light', 'Dark', 'System'].map(option).join('')}</div>`,
  jsFunctions: `const app = Websandbox.connection.remote;
const choose = (mode) => app.setTheme({ mode });
const show = ({ mode }) => { document.querySelector('[value=' + mode + ']').checked = true; };`,
  jsExpressions: ['show(await app.getTheme())'],
};
