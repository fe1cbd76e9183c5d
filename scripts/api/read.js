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

export const isPrivate = (node) =>
  ts.isClassElement(node) &&
  (ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Private || node.name?.text === '#private');

/** Angular's compiler writes these. `ɵcmp` stays, since it holds a component's selector, inputs and outputs. */
export const isFactory = (node) => ts.isPropertyDeclaration(node) && node.name.text === 'ɵfac';

function readEntries() {
  const { name, exports } = JSON.parse(readFileSync('package.json', 'utf8'));
  const entries = Object.entries(exports)
    .filter(([, { types }]) => types)
    .map(([path, { types }]) => ({ name: name + path.slice(1), file: resolve(types) }));
  const missing = entries.find(({ file }) => !existsSync(file));
  if (missing) throw new Error(`${missing.file} is missing. Run \`npm run build\` first.`);
  return entries;
}

/**
 * Gives each entry's `exports`, and the `hidden` types that those reach. A declaration is described where it first
 * comes, by its `statements` and the symbols that it `uses`; later it only says where it is `from`. The `problems`
 * are exports without TSDoc, values without an example, and uses of `any`.
 */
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

  /** Gives the package's own declarations that a node mentions, and notes each `any`. */
  function usesOf(node, owner, uses = new Set()) {
    if (isPrivate(node) || isFactory(node)) return uses;
    // A name can stand for `any` too, as can an import that does not resolve.
    if (isAny(node)) problems.add(`${placeOf(node)}: ${owner.name} holds an \`any\`: ${node.getText()}`);
    const found = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    const symbol = found && targetOf(found);
    if (symbol && symbol !== owner && statementsOf(symbol).length) uses.add(symbol);
    ts.forEachChild(node, (child) => void usesOf(child, owner, uses));
    return uses;
  }
  const isAny = (node) =>
    node.kind === ts.SyntaxKind.AnyKeyword ||
    (NAMED_TYPES.some((is) => is(node)) && checker.getTypeFromTypeNode(node).flags & ts.TypeFlags.Any);

  function describe(entry, symbol) {
    homes.set(symbol, entry.name);
    const statements = statementsOf(symbol);
    const uses = [...new Set(statements.flatMap((statement) => [...usesOf(statement, symbol)]))];
    const summary = ts.displayPartsToString(symbol.getDocumentationComment(checker));
    const tags = symbol
      .getJsDocTags(checker)
      .map(({ name, text }) => ({ name, text: ts.displayPartsToString(text) }));
    return { name: symbol.name, symbol, statements, uses, summary, tags };
  }

  function describeExport(entry, { name, symbol, isType }) {
    const [statement] = statementsOf(symbol);
    if (!statement) {
      const { fileName } = symbol.declarations[0].getSourceFile();
      return { name, symbol, isType, from: /.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(fileName)[1] };
    }
    if (homes.has(symbol)) return { name, symbol, isType, from: homes.get(symbol) };
    const described = { ...describe(entry, symbol), name, isType };
    if (!described.summary) problems.add(`${placeOf(statement)}: ${name} has no TSDoc.`);
    if (!isType && !described.tags.some((tag) => tag.name === 'example'))
      problems.add(`${placeOf(statement)}: ${name} has no @example.`);
    return described;
  }

  function describeEntry(entry) {
    const exports = exportsOf(entry).map((each) => describeExport(entry, each));
    const all = [...exports];
    for (const { uses = [] } of all)
      for (const symbol of uses)
        if (!exported.has(symbol) && !homes.has(symbol)) all.push(describe(entry, symbol));
    return { name: entry.name, exports, hidden: all.slice(exports.length).sort(byName) };
  }

  return { entries: entries.map(describeEntry), problems };
}
