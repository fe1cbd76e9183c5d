import { readFileSync } from 'node:fs';
import type { Script } from '../scripted/turn.js';

const text = readFileSync(new URL('reply.md', import.meta.url), 'utf8');

const SWATCH = `<svg xmlns="http://www.w3.org/2000/svg" width="320" height="120">
  <pattern id="twill" width="12" height="12" patternUnits="userSpaceOnUse" patternTransform="rotate(45)">
    <rect width="12" height="12" fill="#fcd34d"/><rect width="6" height="12" fill="#0f766e"/>
  </pattern><rect width="320" height="120" fill="url(#twill)"/></svg>`;

export const script: Script = () => ({
  text,
  sources: [
    { url: 'https://en.wikipedia.org/wiki/Twill', title: 'Twill' },
    { url: 'https://en.wikipedia.org/wiki/Jacquard_machine', title: 'Jacquard machine' },
  ],
  files: [
    { mediaType: 'image/svg+xml', content: SWATCH },
    { mediaType: 'text/csv', content: 'weave,shafts\nplain,2\ntwill,4\nsatin,5\n' },
  ],
});
