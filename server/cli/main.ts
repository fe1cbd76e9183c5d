#!/usr/bin/env node
import { HeddleError } from 'heddle';
import { Flags, helpText, usageError } from './flags.js';

async function main(): Promise<void> {
  const flags = new Flags(process.argv.slice(2), process.env);
  if (flags.wantsHelp || process.argv.length === 2) return console.log(helpText());
  if (flags.command.join(' ') !== 'serve')
    throw usageError(`The one command is "heddle serve", not "${['heddle', ...flags.command].join(' ')}".`);

  const { start } = await import('./serve.js');
  const { url, close } = await start(flags);
  let isClosing = false;
  const shutDown = (): void => {
    // A second signal means now.
    if (isClosing) process.exit(1);
    isClosing = true;
    console.log('Letting runs end, then shutting down.');
    void close().then(() => process.exit(0));
  };
  process.on('SIGINT', shutDown).on('SIGTERM', shutDown);
  console.log(`Heddle is running.\n  Chat page  ${new URL(url).origin}/\n  Runtime    ${url}`);
}

main().catch((error: unknown) => {
  console.error(error instanceof HeddleError ? `heddle: ${error.message}` : error);
  process.exit(1);
});
