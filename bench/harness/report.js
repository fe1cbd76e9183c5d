// Everything is printed as Markdown, in the form that docs/performance.md holds.
const format = (value) =>
  value.toLocaleString('en', { maximumFractionDigits: Math.abs(value) < 10 ? 2 : value < 100 ? 1 : 0 });
const times = (value, base) => (base ? `${format(value / base)}×` : '');
const capital = (text) => text.replace(/^[a-z](?!B)/, (letter) => letter.toUpperCase());
const label = (size) => size.toLocaleString('en');

/** @param textColumns How many columns at the start hold words. The rest hold numbers. */
export function printTable([head, ...rows], textColumns) {
  const widths = head.map((title, i) => Math.max(3, title.length, ...rows.map((row) => row[i].length)));
  const pad = (cell, i) => (i < textColumns ? cell.padEnd(widths[i]) : cell.padStart(widths[i]));
  const rule = widths.map((width, i) => (i < textColumns ? '-' : ':').padStart(width, '-'));
  const lines = [head.map(capital), rule, ...rows].map((row) => `| ${row.map(pad).join(' | ')} |`);
  console.log(`\n${lines.join('\n')}`);
}

const find = (rows, size, contender) =>
  rows.find((row) => row.size === size && row.contender === contender)?.medians;

/** Contenders side by side. The ratio is that of the first metric. */
function printComparison({ unit = '' }, rows) {
  const metrics = Object.keys(rows[0].medians);
  const cells = ({ size, contender, medians }, i) => [
    size === rows[i - 1]?.size ? '' : label(size),
    contender,
    ...metrics.map((metric) => format(medians[metric])),
    times(medians[metrics[0]], find(rows, size, 'Heddle')?.[metrics[0]]),
  ];
  printTable([[unit, '', ...metrics, '÷ Heddle'], ...rows.map(cells)], 2);
}

/** Each kind of work at two sizes. The first metric is given whole, and the others by their growth. */
function printGrowth({ unit, sizes }, rows) {
  const [first, ...others] = Object.keys(rows[0].medians);
  const cells = (contender) => {
    const [small, large] = sizes.map((size) => find(rows, size, contender));
    const growths = [first, ...others].map((metric) => times(large[metric], small[metric]));
    return [capital(contender), format(small[first]), format(large[first]), ...growths];
  };
  const head = [
    first,
    ...sizes.map((size) => `${label(size)} ${unit}`),
    'growth',
    ...others.map((metric) => `of ${metric.replace(/ ms$/, '')}`),
  ];
  printTable([head, ...[...new Set(rows.map(({ contender }) => contender))].map(cells)], 1);
}

/** A suite with `targets` compares contenders. Any other measures growth. */
export const report = (suite, rows) => (suite.targets ? printComparison : printGrowth)(suite, rows);

function targetsAt(size, { sizes, targets, maxGrowth, contenders }, rows) {
  const [first] = Object.keys(rows[0].medians);
  const at = (each, contender, metric = first) => find(rows, each, contender)?.[metric];
  if (targets) return targets((...args) => at(size, ...args), size);
  if (!maxGrowth || size === sizes[0]) return [];
  return Object.keys(contenders).map((name) => ({
    name: `growth of ${name}`,
    value: at(size, name) / at(sizes[0], name),
    atMost: maxGrowth,
  }));
}

/** A row of the table of targets for each that a suite has, unless its cases were left out. */
export const verdicts = (suiteName, suite, rows) =>
  suite.sizes.flatMap((size) =>
    targetsAt(size, suite, rows)
      .filter(({ value }) => value !== undefined && !Number.isNaN(value))
      .map(({ name, value, atLeast = -Infinity, atMost = Infinity }) => [
        `\`${suiteName}\``,
        typeof size === 'number' ? `${label(size)} ${suite.unit}` : size,
        capital(name),
        value >= atLeast && value <= atMost ? 'Met' : 'Missed',
        atMost === Infinity ? `≥ ${atLeast}` : `≤ ${atMost}`,
        format(value),
      ]),
  );

export const printVerdicts = (rows) =>
  printTable([['benchmark', 'at', 'figure', '', 'target', 'measured'], ...rows], 4);
