import { defineTool, streaming, type Labels, type SuggestionsConfig } from 'heddle';
import { z } from 'zod';
import { money, SALES } from './data.js';

export const AGENT_ID = 'sales';

export const labels: Partial<Labels> = {
  welcomeMessageText: 'What would you like to know about sales?',
  chatInputPlaceholder: 'Ask about revenue, regions or deals',
  chatDisclaimerText: 'The company and its figures are made up.',
};

export const suggestions: SuggestionsConfig = {
  available: 'always',
  suggestions: [
    { title: 'Quarter overview', message: 'How did the quarter go?' },
    { title: 'By region', message: 'Break revenue down by region' },
    { title: 'Monthly trend', message: 'Show the monthly trend' },
    { title: 'Open deals', message: 'Which deals are open?' },
  ],
};

export const getSales = defineTool({
  name: 'get_sales',
  description: 'Gives the quarter’s revenue by month and region, and the open deals, in thousands of dollars',
  handler: () => SALES,
});

/** What the model may draw. Each page pairs these with components of its own. */
export const catalog = {
  markdown: { name: 'Markdown', description: 'Text, as Markdown' },
  row: { name: 'Row', description: 'Metrics, charts or deals side by side' },
  metric: { name: 'Metric', description: 'One figure, with its change in percent' },
  pie: { name: 'PieChart', description: 'Shares of a whole, in thousands of dollars' },
  bars: { name: 'BarChart', description: 'Amounts over time, in thousands of dollars' },
  deal: { name: 'Deal', description: 'An open deal, in thousands of dollars, with its chance in percent' },
};

const point = z.object({ label: z.string(), value: z.number().min(0) });
export type Point = z.infer<typeof point>;

export const props = {
  markdown: { text: streaming(z.string()) },
  metric: { label: z.string(), value: streaming(z.string()), change: z.number().optional() },
  chart: { title: streaming(z.string()), points: streaming(z.array(point)) },
  deal: { company: z.string(), value: z.number(), stage: z.string(), chance: z.number().min(0).max(100) },
};

/** The reply's outline, which is all that its progress line reads. */
export const outline = z.object({ ui: z.array(z.unknown()) });

export const progressOf = (sections: readonly unknown[] = []): string =>
  `Building section ${sections.length || 1}…`;

export const changeLabel = (change: number): string => `${change < 0 ? '▼' : '▲'} ${Math.abs(change)}%`;

const colourOf = (index: number): string => `var(--series-${index % 5})`;

/** A pie as a conic gradient, with its legend. */
export function pieOf(points: readonly Point[]) {
  const sum = points.reduce((total, { value }) => total + value, 0);
  let turned = 0;
  const stops = points.map(({ value }, i) => `${colourOf(i)} 0 ${(turned += value / (sum || 1))}turn`);
  return {
    total: money(sum),
    background: stops.length ? `conic-gradient(${stops.join()})` : 'var(--sunken)',
    legend: points.map(({ label, value }, i) => ({ label, amount: money(value), colour: colourOf(i) })),
  };
}

export function barsOf(points: readonly Point[]) {
  const most = Math.max(1, ...points.map(({ value }) => value));
  return points.map(({ label, value }) => ({
    label,
    amount: money(value),
    height: `${(value / most) * 110}px`,
  }));
}
