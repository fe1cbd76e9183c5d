import { join } from 'node:path';
import { kill, launch } from '../processes.js';
import { installed, modelFile } from './install.js';

const REPOSITORY = 'HuggingFaceTB/SmolLM2-1.7B-Instruct';

/** Serves a small model with llama.cpp on loopback, unless `MODEL_BASE_URL` names a server already. */
export default async function setup(): Promise<(() => Promise<void>) | undefined> {
  if (process.env.MODEL_BASE_URL) return undefined;
  const args = [
    ['--model', modelFile(REPOSITORY), '--host', '127.0.0.1', '--port', '0'],
    ['--jinja', '--chat-template-file', join(import.meta.dirname, 'smollm2.jinja')],
    ['--ctx-size', '4096', '--n-predict', '300', '--parallel', '1', '--temp', '0'],
  ].flat();
  const { child, match } = await launch(installed('llama-server'), args, /listening on (http:\S+)\n/);
  Object.assign(process.env, { MODEL_BASE_URL: `${match[1]}/v1`, MODEL: REPOSITORY });
  return () => kill(child, 'SIGKILL');
}
