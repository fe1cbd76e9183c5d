// The public API without its comments, so that a change to it shows in a diff.
import ts from 'typescript';
import { print } from './print.js';

function printExport({ name, symbol, isType, from, statements }) {
  const keyword = isType ? 'export type' : 'export';
  const clause = `${keyword} { ${symbol.name === name ? name : `${symbol.name} as ${name}`} }`;
  if (from) return `${clause} from '${from}';`;
  const isPlain = symbol.name === name && !(isType && symbol.flags & ts.SymbolFlags.Value);
  const lines = statements.map((statement) => print(statement));
  return (isPlain ? lines.map((line) => `export ${line}`) : [...lines, `${clause};`]).join('\n');
}

function printEntry({ name, exports, hidden }) {
  const heading = hidden.length ? [`// ---- ${name}: types that it reaches but does not export`] : [];
  const reached = hidden.map(({ statements }) => statements.map((statement) => print(statement)).join('\n'));
  return [`// ==== ${name}`, ...exports.map(printExport), ...heading, ...reached];
}

export const snapshotOf = (entries) => `${entries.flatMap(printEntry).join('\n\n')}\n`;
