import { set } from '../dom.js';

const PATHS = {
  add: 'M12 5v14M5 12h14',
  alert: 'M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18M12 7.5v5.5M12 16.5v.01',
  chat: 'M7 4h10a4 4 0 0 1 4 4v5a4 4 0 0 1-4 4h-5l-5 4v-4a4 4 0 0 1-4-4V8a4 4 0 0 1 4-4',
  check: 'm5 12.5 4.5 4.5L19 7.5',
  close: 'm6 6 12 12M18 6 6 18',
  compose:
    'M11 4H7a3 3 0 0 0-3 3v10a3 3 0 0 0 3 3h10a3 3 0 0 0 3-3v-4M10 14l.7-3.2 7-7a1.8 1.8 0 0 1 2.5 2.5l-7 7z',
  copy: 'M11 9h7a2 2 0 0 1 2 2v7a2 2 0 0 1-2 2h-7a2 2 0 0 1-2-2v-7a2 2 0 0 1 2-2M15 6a2 2 0 0 0-2-2H6a2 2 0 0 0-2 2v7a2 2 0 0 0 2 2',
  down: 'M12 5v14m-6-6 6 6 6-6',
  edit: 'm4 20 1-4.5L16 4.5a2.47 2.47 0 0 1 3.5 3.5L8.5 19zM14 6.5l3.5 3.5',
  file: 'M13 3H8a2 2 0 0 0-2 2v14a2 2 0 0 0 2 2h9a2 2 0 0 0 2-2V9zv6h6',
  microphone: 'M9 6a3 3 0 0 1 6 0v5a3 3 0 0 1-6 0zM5.5 11a6.5 6.5 0 0 0 13 0M12 17.5V21',
  more: 'M5 11.5a.5.5 0 1 0 .01 0M12 11.5a.5.5 0 1 0 .01 0M19 11.5a.5.5 0 1 0 .01 0',
  next: 'm9.5 6 6 6-6 6',
  previous: 'm14.5 6-6 6 6 6',
  regenerate: 'M19.5 13.5a7.7 7.7 0 1 1-1.8-6.7L20 9m0-5v5h-5',
  send: 'M12 19V5m-6 6 6-6 6 6',
  speaker: 'M3.5 9.5v5H7l4.5 4v-13L7 9.5zM15 9a4 4 0 0 1 0 6M18 6a8.2 8.2 0 0 1 0 12',
  stop: 'M8 7h8a1 1 0 0 1 1 1v8a1 1 0 0 1-1 1H8a1 1 0 0 1-1-1V8a1 1 0 0 1 1-1',
  thumb:
    'M8 10.5 11.5 3.5c2 0 3 1.5 2.5 3.5l-.5 2.5H18a2 2 0 0 1 2 2.4l-1.2 6a2.5 2.5 0 0 1-2.5 2.1H4v-9.5zV20',
  tools: 'M4 8h8m5 0h3M4 16h3m5 0h8M14.5 5.5a2.5 2.5 0 1 0 .01 0M9.5 13.5a2.5 2.5 0 1 0 .01 0',
};

export type Icon = keyof typeof PATHS;

const SVG = 'http://www.w3.org/2000/svg';

export function icon(name: Icon): SVGElement {
  const svg = document.createElementNS(SVG, 'svg');
  svg.append(set(document.createElementNS(SVG, 'path'), { d: PATHS[name] }));
  return set(svg, { viewBox: '0 0 24 24', class: `icon icon-${name}`, 'aria-hidden': true });
}
