import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { HeddleError } from 'heddle';

interface Script {
  readonly plain: Uint8Array<ArrayBuffer>;
  readonly gzipped: Uint8Array<ArrayBuffer>;
  readonly etag: string;
}

async function load(): Promise<Script> {
  // Once a bundler has moved this file, the package is found from the app's folder instead.
  for (const from of [import.meta.url, join(process.cwd(), 'package.json')]) {
    try {
      const manifest: string = Reflect.apply(createRequire(from).resolve, undefined, ['heddle/package.json']);
      const plain = await readFile(join(dirname(manifest), 'dist', 'heddle.global.js'));
      return {
        plain,
        gzipped: await promisify(gzip)(plain),
        etag: `W/"${createHash('sha256').update(plain).digest('base64url')}"`,
      };
    } catch {
      continue;
    }
  }
  throw new HeddleError(
    'not-found',
    'The server cannot find heddle/dist/heddle.global.js. Build it, or serve it as a static file.',
  );
}

let script: Script | undefined;

/**
 * Serves the script-tag embed. Browsers check back each time, so an upgrade reaches them at once.
 *
 * @param mayCompress False behind another framework, which may drop `Content-Encoding`, as Next.js does.
 */
export async function serveEmbed(request: Request, mayCompress: boolean): Promise<Response> {
  const { plain, gzipped, etag } = (script ??= await load());
  const headers = new Headers({
    'content-type': 'text/javascript; charset=utf-8',
    'cache-control': 'no-cache',
    'access-control-allow-origin': '*',
    vary: 'Accept-Encoding',
    etag,
  });
  if (request.headers.get('if-none-match') === etag) return new Response(null, { status: 304, headers });
  const takesGzip = mayCompress && /\bgzip\b/.test(request.headers.get('accept-encoding') ?? '');
  if (takesGzip) headers.set('content-encoding', 'gzip');
  return new Response(takesGzip ? gzipped : plain, { headers });
}
