import { call, resultOf, type Reply, type Script } from '../scripted/turn.js';
import { money, type Sales } from './data.js';

const node = (name: string, props: object, children?: object[]): object => ({ [name]: { props, children } });
const ui = (...nodes: object[]): Reply => ({ text: JSON.stringify({ ui: nodes }) });
const markdown = (text: string): object => node('Markdown', { text });
const row = (...children: object[]): object => node('Row', {}, children);
const total = (points: readonly { value: number }[]): number =>
  points.reduce((sum, { value }) => sum + value, 0);
const percent = (part: number, whole: number): number => Math.round((part / whole) * 100);

const pie = ({ regions }: Sales): object => node('PieChart', { title: 'Revenue by region', points: regions });
const bars = ({ months }: Sales): object => node('BarChart', { title: 'Revenue by month', points: months });
const deals = (sales: Sales): object => row(...sales.deals.map((deal) => node('Deal', deal)));

function overview(sales: Sales): Reply {
  const { quarter, target, lastQuarter, winRate, lastWinRate, regions } = sales;
  const revenue = total(regions);
  return ui(
    markdown(`**${quarter}** closed at **${money(revenue)}**, against a target of ${money(target)}.`),
    row(
      node('Metric', {
        label: 'Revenue',
        value: money(revenue),
        change: percent(revenue - lastQuarter, lastQuarter),
      }),
      node('Metric', {
        label: 'Win rate',
        value: `${winRate}%`,
        change: percent(winRate - lastWinRate, lastWinRate),
      }),
      node('Metric', { label: 'Open pipeline', value: money(total(sales.deals)) }),
    ),
    row(pie(sales), bars(sales)),
    markdown('The deals to watch:'),
    deals(sales),
  );
}

function byRegion(sales: Sales): Reply {
  const lines = sales.regions.map(
    ({ label, value }) => `| ${label} | ${money(value)} | ${percent(value, total(sales.regions))}% |`,
  );
  return ui(
    row(pie(sales)),
    markdown(['| Region | Revenue | Share |', '| --- | --: | --: |', ...lines].join('\n')),
  );
}

function pipeline(sales: Sales): Reply {
  const weighted = total(sales.deals.map(({ value, chance }) => ({ value: (value * chance) / 100 })));
  return ui(deals(sales), markdown(`Weighted by their chances, these come to **${money(weighted)}**.`));
}

const ANSWERS: readonly [RegExp, (sales: Sales) => Reply][] = [
  [/region/i, byRegion],
  [/deal|pipeline/i, pipeline],
  [/month|trend/i, (sales) => ui(row(bars(sales)))],
  [/quarter|overview|dashboard|sales|revenue/i, overview],
];

export const script: Script = (turn) => {
  const answer = ANSWERS.find(([pattern]) => pattern.test(turn.request))?.[1];
  if (!answer)
    return ui(
      markdown('I’m a **scripted** model. Ask me about the *quarter*, *regions*, *months* or *deals*.'),
    );
  const sales = resultOf<Sales>(turn, 'get_sales');
  return sales ? answer(sales) : call('get_sales');
};
