// Reads the public API from the built declarations.
import { existsSync, readFileSync } from 'node:fs';
import { relative, resolve, sep } from 'node:path';
import ts from 'typescript';

const NAMED_TYPES = [
  ts.isTypeReferenceNode,
  ts.isImportTypeNode,
  ts.isTypeQueryNode,
  ts.isIndexedAccessTypeNode,
];

const byName = (a, b) => (a.name < b.name ? -1 : a.name > b.name ? 1 : 0);

const isOurs = (node) => resolve(node.getSourceFile().fileName).startsWith(resolve('dist') + sep);

function placeOf(node) {
  return relative('dist', node.getSourceFile().fileName).replace(/\.d\.ts$/, '');
}

const statementOf = (node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node);

/** The top-level statements of this package that declare a symbol. */
const statementsOf = ({ declarations = [] }) =>
  declarations.map(statementOf).filter((node) => node.parent && ts.isSourceFile(node.parent) && isOurs(node));

const isPrivate = (node) =>
  ts.isClassElement(node) &&
  (ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Private || node.name?.text === '#private');

/** Angular's compiler writes these. `ɵcmp` stays, since it holds a component's selector, inputs and outputs. */
const isFactory = (node) => ts.isPropertyDeclaration(node) && node.name.text === 'ɵfac';

function print(statement) {
  const shown = ts.isClassDeclaration(statement)
    ? ts.factory.updateClassDeclaration(
        statement,
        statement.modifiers,
        statement.name,
        statement.typeParameters,
        statement.heritageClauses,
        statement.members.filter((member) => !isPrivate(member) && !isFactory(member)),
      )
    : statement;
  return ts
    .createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed })
    .printNode(ts.EmitHint.Unspecified, shown, statement.getSourceFile())
    .replace(/^(export )?(declare )?/, '')
    .replace(/import\("[^"]*"\)\./g, '')
    .replace(/^ +/gm, (indent) => indent.slice(indent.length / 2));
}

function readEntries() {
  const { name, exports } = JSON.parse(readFileSync('package.json', 'utf8'));
  const entries = Object.entries(exports)
    .filter(([, { types }]) => types)
    .map(([path, { types }]) => ({ name: name + path.slice(1), file: resolve(types) }));
  const missing = entries.find(({ file }) => !existsSync(file));
  if (missing) throw new Error(`${missing.file} is missing. Run \`npm run build\` first.`);
  return entries;
}

/** Gives the API as `text`, and its `problems`: exports without TSDoc, and uses of `any`. */
export function readPublicApi() {
  const entries = readEntries();
  const program = ts.createProgram(
    entries.map(({ file }) => file),
    { module: ts.ModuleKind.Preserve, target: ts.ScriptTarget.ES2023, strict: true, types: ['node'] },
  );
  const checker = program.getTypeChecker();
  const targetOf = (symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const exportsOf = ({ file }) =>
    checker
      .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)))
      .map((alias) => ({ name: alias.name, symbol: targetOf(alias), isType: isTypeOnly(alias) }))
      .sort(byName);
  const isTypeOnly = (alias) =>
    !(targetOf(alias).flags & ts.SymbolFlags.Value) ||
    alias.declarations.some(ts.isTypeOnlyExportDeclaration);

  const exported = new Set(entries.flatMap(exportsOf).map(({ symbol }) => symbol));
  const homes = new Map();
  const problems = new Set();

  /** Adds the unexported types that a declaration mentions to `reached`, and notes each `any`. */
  function inspect(node, owner, reached) {
    if (isPrivate(node) || isFactory(node)) return;
    // A name can stand for `any` too, as can an import that does not resolve.
    if (isAny(node)) problems.add(`${placeOf(node)}: ${owner.name} holds an \`any\`: ${node.getText()}`);
    const found = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    const symbol = found && targetOf(found);
    if (symbol && statementsOf(symbol).length && !exported.has(symbol) && !homes.has(symbol))
      reached.add(symbol);
    ts.forEachChild(node, (child) => inspect(child, owner, reached));
  }
  const isAny = (node) =>
    node.kind === ts.SyntaxKind.AnyKeyword ||
    (NAMED_TYPES.some((is) => is(node)) && checker.getTypeFromTypeNode(node).flags & ts.TypeFlags.Any);

  function describeExport(entry, { name, symbol, isType }, reached) {
    const statements = statementsOf(symbol);
    const keyword = isType ? 'export type' : 'export';
    const clause = `${keyword} { ${symbol.name === name ? name : `${symbol.name} as ${name}`} }`;
    if (!statements.length) {
      const [, from] = /.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(
        symbol.declarations[0].getSourceFile().fileName,
      );
      return `${clause} from '${from}';`;
    }
    if (!symbol.getDocumentationComment(checker).length)
      problems.add(`${placeOf(statements[0])}: ${name} has no TSDoc.`);
    if (homes.has(symbol)) return `${clause} from '${homes.get(symbol)}';`;
    homes.set(symbol, entry.name);
    for (const statement of statements) inspect(statement, symbol, reached);
    const isPlain = symbol.name === name && !(isType && symbol.flags & ts.SymbolFlags.Value);
    const lines = statements.map(print);
    return (isPlain ? lines.map((line) => `export ${line}`) : [...lines, `${clause};`]).join('\n');
  }

  const text = entries.flatMap((entry) => {
    const reached = new Set();
    const exports = exportsOf(entry).map((each) => describeExport(entry, each, reached));
    for (const symbol of reached) {
      homes.set(symbol, entry.name);
      for (const statement of statementsOf(symbol)) inspect(statement, symbol, reached);
    }
    const hidden = [...reached].sort(byName).map((symbol) => statementsOf(symbol).map(print).join('\n'));
    const heading = hidden.length ? [`// ---- ${entry.name}: types that it reaches but does not export`] : [];
    return [`// ==== ${entry.name}`, ...exports, ...heading, ...hidden];
  });
  return { text: `${text.join('\n\n')}\n`, problems: [...problems] };
}
