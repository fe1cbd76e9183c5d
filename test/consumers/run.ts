import { execFile } from 'node:child_process';

const isOurs = (name: string) => /^(npm_(?!config_)|VITEST|NODE_ENV$|NODE_PATH$)/.test(name);

/** A stranger's environment: nothing of this repository's tools, and no telemetry. */
export const ENV = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !isOurs(name))),
  NEXT_TELEMETRY_DISABLED: '1',
  NG_CLI_ANALYTICS: 'false',
  NO_COLOR: '1',
  npm_config_audit: 'false',
  npm_config_fund: 'false',
  npm_config_prefer_offline: 'true',
  npm_config_update_notifier: 'false',
};

/** Resolves with all that a program prints, or rejects with it. */
export const run = (cwd: string, program: string, ...args: string[]) =>
  new Promise<string>((resolve, reject) =>
    execFile(program, args, { cwd, env: ENV, maxBuffer: 2 ** 26 }, (error, out, err) =>
      error ? reject(new Error(`${error.message}\n${out}`)) : resolve(out + err),
    ),
  );
