import { BASE_CSS } from './base.js';

const KEYS = [...'C()÷789×456−123+0.⌫='];

export const calculator = {
  initialHeight: 376,
  placeholderMessages: ['Laying out the keys…', 'Teaching it arithmetic…'],
  css: `${BASE_CSS}
#pad { display: grid; grid-template-columns: repeat(4, 1fr); gap: 8px; max-width: 300px; margin: auto; }
output { grid-column: 1 / -1; overflow: hidden; padding: 0 8px; font: 32px/56px system-ui; text-align: right; white-space: nowrap; }
button { height: 48px; border: 0; border-radius: 12px; background: var(--soft); color: inherit; font: 18px system-ui; cursor: pointer; }
button:nth-of-type(4n) { background: var(--accent); color: light-dark(#fff, #06241f); }
button:active { scale: 0.96; }`,
  html: `<div id="pad"><output>0</output>${KEYS.map((key) => `<button>${key}</button>`).join('')}</div>`,
  jsFunctions: `let sum = '';
function solve() {
  const code = sum.replace(/×/g, '*').replace(/÷/g, '/').replace(/−/g, '-').replace(/(^|[^\\d.])0+(?=\\d)/g, '$1');
  try { return +Function('return ' + (code || 0))().toPrecision(12); } catch { return NaN; }
}
function press(key) {
  const result = key === '=' ? solve() : 0;
  if (key === 'C' || !isFinite(result)) sum = '';
  else sum = key === '=' ? String(result) : key === '⌫' ? sum.slice(0, -1) : sum + key;
  document.querySelector('output').value = isFinite(result) ? sum || '0' : 'Error';
}`,
  jsExpressions: [
    `for (const key of document.querySelectorAll('button')) key.onclick = () => press(key.textContent)`,
  ],
};
