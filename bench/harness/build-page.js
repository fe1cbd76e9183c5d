import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const TYPES = { '.js': 'text/javascript', '.css': 'text/css', '.html': 'text/html; charset=utf-8' };
const local = (path) => fileURLToPath(new URL(path, import.meta.url));

const tailwind = {
  name: 'tailwind',
  setup(bundler) {
    const cli = local('../node_modules/@tailwindcss/cli/dist/index.mjs');
    bundler.onLoad({ filter: /\.tailwind\.css$/ }, ({ path }) => ({
      contents: execFileSync(process.execPath, [cli, '--input', path], { stdio: 'pipe' }),
      loader: 'css',
    }));
  },
};

async function buildInto(outdir, name) {
  await build({
    entryPoints: { page: local(`../pages/${name}`) },
    bundle: true,
    minify: !process.env.BENCH_PROFILE,
    splitting: true,
    format: 'esm',
    outdir,
    jsx: 'automatic',
    tsconfigRaw: {},
    loader: { '.woff': 'file', '.woff2': 'file', '.ttf': 'file' },
    define: { 'process.env.NODE_ENV': '"production"', ngDevMode: 'false' },
    // Heddle is linked from outside this package, and would otherwise bring a second React.
    alias: { react: local('../node_modules/react'), 'react-dom': local('../node_modules/react-dom') },
    plugins: [tailwind],
    logLevel: 'error',
  });
  const styles = existsSync(join(outdir, 'page.css')) ? '<link rel="stylesheet" href="/page.css">' : '';
  writeFileSync(
    join(outdir, 'index.html'),
    `<!doctype html>${styles}<body style="margin: 0"><div id="app" style="height: 100vh"></div>
     <script type="module" src="/page.js"></script>`,
  );
}

/** A production build of one of pages/, as a function from a path to its file. */
export async function buildPage(name) {
  const folder = join(process.env.BENCH_PAGES, name);
  if (!existsSync(folder)) await buildInto(folder, name);
  return (path) => {
    const file = join(folder, path);
    const type = TYPES[extname(path)] ?? 'application/octet-stream';
    return existsSync(file)
      ? new Response(readFileSync(file), { headers: { 'content-type': type } })
      : new Response(null, { status: 404 });
  };
}
