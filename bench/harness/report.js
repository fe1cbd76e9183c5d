const format = (number) =>
  number.toLocaleString('en', { maximumFractionDigits: Math.abs(number) < 10 ? 2 : number < 100 ? 1 : 0 });

function printTable(rows) {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const pad = (cell, column) => (column < 2 ? cell.padEnd(widths[column]) : cell.padStart(widths[column]));
  for (const row of rows) console.log(`  ${row.map(pad).join('   ')}`);
}

/**
 * Prints a suite's medians. The ratio is that of the first metric: to Heddle's where the suite has targets, and
 * otherwise to the same contender's at the first size.
 */
export function report({ sizes, unit = '', targets }, rows, { isWhole }) {
  const metrics = Object.keys(rows[0].medians);
  const find = (size, contender) => rows.find((row) => row.size === size && row.contender === contender);
  printTable([
    [unit, '', ...metrics, targets ? '÷ Heddle' : 'growth', 'samples'],
    ...rows.map(({ size, contender, medians, count }) => {
      const base = (targets ? find(size, 'Heddle') : find(sizes[0], contender))?.medians;
      return [
        size.toLocaleString('en'),
        contender,
        ...metrics.map((metric) => format(medians[metric])),
        base ? `${format(medians[metrics[0]] / base[metrics[0]])}×` : '',
        String(count),
      ];
    }),
  ]);
  if (!targets || !isWhole) return;
  for (const size of sizes) {
    const of = (contender, metric = metrics[0]) => find(size, contender).medians[metric];
    for (const { name, value, atLeast = -Infinity, atMost = Infinity } of targets(of)) {
      const verdict = value >= atLeast && value <= atMost ? 'met   ' : 'MISSED';
      const bound = atMost === Infinity ? `at least ${atLeast}` : `at most ${atMost}`;
      console.log(
        `  ${verdict} ${size.toLocaleString('en')}: ${name} is ${format(value)}, and should be ${bound}`,
      );
    }
  }
}
