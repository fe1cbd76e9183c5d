import { execFileSync } from 'node:child_process';
import { existsSync, renameSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';

const CACHE = join(import.meta.dirname, '.cache');
const ENVIRONMENT = join(CACHE, 'env');
const PACKAGES = ['llama.cpp=9222=cpu*', 'python=3.12', 'gguf=0.17.1', 'huggingface_hub'];

function run(program: string, ...args: string[]): void {
  const env = { ...process.env, HF_HOME: join(CACHE, 'hub'), HF_HUB_DISABLE_TELEMETRY: '1' };
  execFileSync(program, args, { env, stdio: 'inherit' });
}

/** The path of a program from llama.cpp's environment, which is installed on first use. */
export function installed(program: string): string {
  const path = join(ENVIRONMENT, 'bin', program);
  if (existsSync(path)) return path;
  try {
    run(
      'micromamba',
      'create',
      '-y',
      '-p',
      ENVIRONMENT,
      '--override-channels',
      '-c',
      'conda-forge',
      ...PACKAGES,
    );
  } catch (cause) {
    const advice = 'Install micromamba, or set MODEL_BASE_URL and MODEL to a server of your own.';
    throw new Error(`llama.cpp did not install. ${advice}`, { cause });
  }
  return path;
}

/** The path of a SmolLM2 model as 8-bit GGUF, which is made from its maker's weights on first use. */
export function modelFile(repository: string): string {
  const path = join(CACHE, `${basename(repository)}.gguf`);
  if (existsSync(path)) return path;
  const [unquantized, draft] = [`${path}.f16`, `${path}.draft`];
  run(installed('python'), join(import.meta.dirname, 'to-gguf.py'), repository, unquantized);
  run(installed('llama-quantize'), unquantized, draft, 'Q8_0');
  rmSync(unquantized);
  // It gets its name last, so a file that was cut short is never served.
  renameSync(draft, path);
  return path;
}
