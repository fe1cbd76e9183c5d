// How a script tag fetches its parts. The build puts `loadPart` in the place of an `import()`.

type PartFactory = (
  require: (chunk: number) => unknown,
  module: { exports: unknown },
  load: typeof loadPart,
) => void;

const scriptUrl = (document.currentScript as HTMLScriptElement | null)?.src;
const attempts = new Map<string, number>();
let chunks: readonly unknown[] = [];

/** Takes the script's own modules, which parts use in place of copies. */
export function shareWithParts(shared: readonly unknown[]): void {
  chunks = shared;
}

/** Parts lie beside the script. A page that serves its own copy of that may have left them on the runtime. */
function placesOf(path: string): string[] {
  const runtime = document.querySelector('heddle-chat[url]')?.getAttribute('url');
  // A script that was loaded as a module has no element, and resolves a relative address by itself.
  const beside = scriptUrl ? new URL(path, scriptUrl).href : `./${path}`;
  const onRuntime = runtime && new URL(`${runtime.replace(/\/+$/, '')}/${path}`, document.baseURI).href;
  return [...new Set([beside, onRuntime || beside])];
}

export async function loadPart(path: string): Promise<unknown> {
  const attempt = attempts.get(path) ?? 0;
  attempts.set(path, attempt + 1);
  let failure: unknown;
  for (const place of placesOf(path)) {
    try {
      // A browser remembers that an address failed, so each further attempt needs its own.
      const part = (await import(attempt ? `${place}?attempt=${attempt}` : place)) as {
        default: PartFactory;
      };
      const module = { exports: {} };
      part.default((chunk) => chunks[chunk], module, loadPart);
      return module.exports;
    } catch (error) {
      failure ??= error;
    }
  }
  throw failure;
}
