import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { HeddleError } from 'heddle';
import { buildAssets } from './server/assets.js';
import { realModel } from './server/real-model.js';
import { startDemo } from './server/start.js';

function readPort(setting: string): number {
  if (/^\d+$/.test(setting) && Number(setting) <= 65_535) return Number(setting);
  throw new HeddleError('invalid', `PORT must be a number from 0 to 65535, not "${setting}".`);
}

async function main(): Promise<void> {
  if (existsSync('.env')) process.loadEnvFile();
  const port = readPort(process.env.PORT || '3000');
  const model = realModel(process.env);
  const database = process.env.DEMO_DB || join(import.meta.dirname, 'threads.db');
  const assets = await buildAssets(() => console.log('Building the pages…'));

  const server = await startDemo({ port, database, assets, model }).catch((error) => {
    if (error.cause?.code !== 'EADDRINUSE') throw error;
    throw new HeddleError('invalid', `Port ${port} is taken. Choose another: PORT=${port + 1} npm start`);
  });
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => void server.close());

  console.log(`Heddle demos: ${server.url}`);
  console.log(
    model
      ? `Model: ${model.modelId}`
      : 'Model: scripted. For a real one, set OPENAI_API_KEY, ANTHROPIC_API_KEY, or MODEL_BASE_URL and MODEL.',
  );
}

main().catch((error: unknown) => {
  console.error(error instanceof HeddleError ? error.message : error);
  process.exit(1);
});
