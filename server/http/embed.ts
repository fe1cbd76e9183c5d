import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { HeddleError } from 'heddle';

const SCRIPT = 'embed.js';
const PART = /^embed\/[\da-z-]+-[\da-f]{12}\.js$/;

interface Script {
  readonly plain: Uint8Array<ArrayBuffer>;
  readonly gzipped: Uint8Array<ArrayBuffer>;
  readonly etag: string;
}

async function load(path: string): Promise<Script> {
  // Once a bundler has moved this file, the package is found from the app's folder instead.
  for (const from of [import.meta.url, join(process.cwd(), 'package.json')]) {
    try {
      const manifest: string = Reflect.apply(createRequire(from).resolve, undefined, ['heddle/package.json']);
      const plain = await readFile(join(dirname(manifest), 'dist', path));
      return {
        plain,
        gzipped: await promisify(gzip)(plain),
        etag: `W/"${createHash('sha256').update(plain).digest('base64url')}"`,
      };
    } catch {
      continue;
    }
  }
  const advice = path === SCRIPT ? 'Build it, or serve it as a static file.' : 'It may be another release’s.';
  throw new HeddleError('not-found', `The server cannot find heddle/dist/${path}. ${advice}`);
}

const scripts = new Map<string, Script>();

/**
 * Serves the script-tag embed, or one of its parts. Browsers check back for the script each time, so an upgrade
 * reaches them at once. A part's name changes with its content, so they keep that for good.
 *
 * @param mayCompress False behind another framework, which may drop `Content-Encoding`, as Next.js does.
 */
export async function serveEmbed(path: string, request: Request, mayCompress: boolean): Promise<Response> {
  if (path !== SCRIPT && !PART.test(path)) throw new HeddleError('not-found', 'The embed has no such part.');
  if (!scripts.has(path)) scripts.set(path, await load(path));
  const { plain, gzipped, etag } = scripts.get(path)!;
  const headers = new Headers({
    'content-type': 'text/javascript; charset=utf-8',
    'cache-control': path === SCRIPT ? 'no-cache' : 'public, max-age=31536000, immutable',
    'access-control-allow-origin': '*',
    vary: 'Accept-Encoding',
    etag,
  });
  if (request.headers.get('if-none-match') === etag) return new Response(null, { status: 304, headers });
  const takesGzip = mayCompress && /\bgzip\b/.test(request.headers.get('accept-encoding') ?? '');
  if (takesGzip) headers.set('content-encoding', 'gzip');
  return new Response(takesGzip ? gzipped : plain, { headers });
}
