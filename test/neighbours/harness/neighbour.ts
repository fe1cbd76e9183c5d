import { spawn } from 'node:child_process';
import { closeSync, existsSync, mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, beforeEach, vi } from 'vitest';
import { kill } from '../../processes.js';
import { install, isPython, pathIn, pythonOf } from './environment.js';
import { MockModel } from './model.js';

/** Keeps the frameworks from calling home, and their cloud clients from looking for a metadata server. */
const OFFLINE = {
  AWS_EC2_METADATA_DISABLED: 'true',
  CREWAI_DISABLE_TELEMETRY: 'true',
  CREWAI_DISABLE_TRACKING: 'true',
  CREWAI_DISABLE_VERSION_CHECK: 'true',
  CREWAI_TRACING_ENABLED: 'false',
  ANONYMIZED_TELEMETRY: 'false',
  DO_NOT_TRACK: '1',
  LANGCHAIN_TRACING_V2: 'false',
  LANGGRAPH_CLI_NO_ANALYTICS: '1',
  LANGSMITH_TRACING: 'false',
  LITELLM_LOCAL_ANTHROPIC_BETA_HEADERS: 'true',
  LITELLM_LOCAL_MODEL_COST_MAP: 'true',
  MASTRA_AUTO_REFRESH_PROVIDERS: 'false',
  MASTRA_TELEMETRY_DISABLED: '1',
  NO_GCE_CHECK: 'true',
  OTEL_SDK_DISABLED: 'true',
};

function commandFor(folder: string): string[] {
  if (!isPython(folder)) {
    const tsx = createRequire(import.meta.url).resolve('tsx');
    return [process.execPath, '--import', tsx, pathIn(folder, 'server.js')];
  }
  // A `server.py` adds variants to the recipe's app.
  const app = existsSync(pathIn(folder, 'server.py')) ? 'server:app' : 'agent:app';
  const address = ['--host', '127.0.0.1', '--port', '0'];
  return [pythonOf(folder), '-u', '-m', 'uvicorn', app, '--app-dir', pathIn(folder), ...address];
}

/** A framework in a process of its own, which sees none of this one's keys or settings. */
export class Neighbour {
  readonly model = new MockModel();
  url = '';
  #log = '';
  #skipped = 0;

  /** Runs it for the tests of the current file. */
  constructor(readonly folder: string) {
    let stop: (() => Promise<void>) | undefined;
    beforeAll(async () => {
      await install(folder);
      const home = mkdtempSync(join(tmpdir(), 'heddle-neighbour-'));
      const child = this.#spawn(home, await this.model.start());
      stop = async () => {
        await kill(child, 'SIGKILL');
        this.model.close();
        rmSync(home, { recursive: true, force: true });
      };
      const address = () => /running on (http:\S+)/.exec(this.output)?.[1];
      await vi.waitUntil(() => address() || child.exitCode !== null, { timeout: 240_000 });
      this.url = address() ?? '';
      if (!this.url) throw new Error(`${folder} did not start.\n${this.output}`);
    });
    afterAll(() => stop?.());
    beforeEach(() => {
      this.model.reset();
      this.#skipped += this.output.length;
    });
  }

  /** What it has printed during this test. */
  get output(): string {
    return readFileSync(this.#log, 'utf8').slice(this.#skipped);
  }

  /** The tables that its guarded action has dropped during this test. */
  get dropped(): string[] {
    // Only where the line ends there: Strands logs sentences of its own that begin alike.
    return [...this.output.matchAll(/Dropping ([a-z]+)$/gm)].map(([, name]) => name!);
  }

  #spawn(home: string, modelUrl: string) {
    const env = {
      ...OFFLINE,
      PATH: process.env.PATH,
      HOME: home,
      TSX_TSCONFIG_PATH: pathIn('../../tsconfig.json'),
      OPENAI_API_KEY: 'none',
      OPENAI_BASE_URL: `${modelUrl}/v1`,
      GOOGLE_API_KEY: 'none',
      GOOGLE_GEMINI_BASE_URL: modelUrl,
    };
    // A file, because a line in a pipe could arrive after the reply that follows it.
    const log = openSync((this.#log = join(home, 'output.log')), 'a');
    const [program, ...args] = commandFor(this.folder);
    const child = spawn(program!, args, { cwd: home, env, stdio: ['ignore', log, log] });
    closeSync(log);
    return child;
  }
}
