// Type-checks each `ts` and `tsx` block of the manual as a module of an app. Run `npm run build` first.
import console from 'node:console';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import process from 'node:process';
import ts from 'typescript';

const SAMPLE = /^ *```(ts|tsx|typescript)\b.*\n([^]*?)^ *```$/gm;
/** Neither framework is installed here. The consumer tests check these samples, in apps of their own. */
const NEEDS_AN_APP = /from '(vue|svelte|@vitejs\/plugin-vue)'/;

// With no path aliases, `heddle` resolves through the package's exports.
const { options } = ts.convertCompilerOptionsFromJson({
  target: 'ES2023',
  module: 'preserve',
  moduleDetection: 'force',
  jsx: 'react-jsx',
  types: ['node'],
  strict: true,
  skipLibCheck: true,
  experimentalDecorators: true,
  noUncheckedSideEffectImports: true,
});

const pages = ['README.md', ...readdirSync('docs').map((name) => `docs/${name}`)];
const samples = new Map();
for (const page of pages.filter((path) => path.endsWith('.md') && existsSync(path))) {
  const text = readFileSync(page, 'utf8');
  for (const { 1: language, 2: code, index } of text.matchAll(SAMPLE)) {
    if (NEEDS_AN_APP.test(code)) continue;
    const firstLine = text.slice(0, index).split('\n').length + 1;
    samples.set(resolve(`${page}.${firstLine}.${language === 'tsx' ? 'tsx' : 'ts'}`), {
      page,
      firstLine,
      code,
    });
  }
}

const host = ts.createCompilerHost(options);
host.readFile = (path) => samples.get(resolve(path))?.code ?? ts.sys.readFile(path);
const problems = ts.getPreEmitDiagnostics(ts.createProgram([...samples.keys()], options, host));

for (const { file, start, messageText } of problems) {
  const { page = file?.fileName, firstLine = 1 } = (file && samples.get(resolve(file.fileName))) ?? {};
  const place = file ? `${page}:${firstLine + file.getLineAndCharacterOfPosition(start).line}: ` : '';
  console.error(place + ts.flattenDiagnosticMessageText(messageText, '\n'));
}
console.log(`${samples.size} samples, ${problems.length} problems.`);
if (problems.length || !samples.size) process.exitCode = 1;
