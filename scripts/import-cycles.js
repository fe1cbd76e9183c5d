import { existsSync, readFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import ts from 'typescript';

const root = resolve(import.meta.dirname, '..');
const { paths } = JSON.parse(readFileSync(resolve(root, 'tsconfig.json'), 'utf8')).compilerOptions;

/** The source file that an import names, if it is one of the project's. */
function fileOf(name, importer) {
  if (paths[name]) return resolve(root, paths[name][0]);
  if (!name.startsWith('.')) return undefined;
  const path = resolve(dirname(importer), name);
  return ['.ts', '.tsx', '.js'].map((ending) => path.replace(/\.js$/, ending)).find(existsSync);
}

const known = new Map();

function importsOf(file) {
  if (!known.has(file)) {
    const { importedFiles } = ts.preProcessFile(readFileSync(file, 'utf8'));
    known.set(
      file,
      importedFiles.flatMap(({ fileName }) => fileOf(fileName, file) ?? []),
    );
  }
  return known.get(file);
}

/** The files from one to another, if imports lead there. */
function wayBetween(from, to, seen = new Set()) {
  if (from === to) return [to];
  if (seen.has(from)) return undefined;
  seen.add(from);
  for (const next of importsOf(from)) {
    const way = wayBetween(next, to, seen);
    if (way) return [from, ...way];
  }
  return undefined;
}

/** An ESLint rule: no import leads back to its own file. Type imports count, which the usual plugins pass over. */
export const importCycles = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    function check({ source }) {
      const file = typeof source?.value === 'string' && fileOf(source.value, context.filename);
      const way = file && wayBetween(file, context.filename);
      if (!way) return;
      const names = way.map((each) => relative(root, each)).join(' → ');
      context.report({ node: source, message: `This import closes a circle: ${names}.` });
    }

    return { 'ImportDeclaration, ImportExpression, ExportAllDeclaration, ExportNamedDeclaration': check };
  },
};
