import { BASE_CSS } from './base.js';

export const chart = (cdn: string): object => ({
  initialHeight: 335,
  placeholderMessages: ['Fetching Chart.js…', 'Plotting the quarters…'],
  css: `${BASE_CSS}
figure { position: relative; height: 260px; margin: 0; }`,
  html: `<script src="${cdn}chart.js"></script><h1>Sales by quarter (sample data)</h1><figure><canvas role="img" aria-label="Sales by quarter"></canvas></figure>`,
  jsFunctions: `function draw(datasets) {
  Object.assign(Chart.defaults, { color: '#7f8a86', borderColor: '#7f8a8633', maintainAspectRatio: false });
  new Chart(document.querySelector('canvas'), { type: 'bar', data: { labels: ['Q1', 'Q2', 'Q3', 'Q4'], datasets }, options: { borderRadius: 6 } });
}`,
  jsExpressions: [
    `draw([{ label: 'Online', data: [42, 55, 61, 78], backgroundColor: '#14a394' }, { label: 'In store', data: [38, 36, 44, 52], backgroundColor: '#f2b632' }])`,
  ],
});
