import { parseArgs } from 'node:util';
import { HeddleError } from 'heddle';
import { messageOf } from '#basics';

interface Flag {
  /** What the help calls its value. A flag without one is a switch. */
  readonly value?: string;
  /** It may be given many times. Its variable holds the values with this between them. */
  readonly separator?: string;
  readonly help: string;
}

const SECTIONS = {
  Agents: {
    agent: {
      value: '[id=]url',
      separator: ',',
      help: 'An AG-UI endpoint. Required. The id defaults to "default".',
    },
    'agent-header': {
      value: '"name: value"',
      separator: '\n',
      help: 'A header to send to the agents, such as a key.',
    },
    'allow-client-system': { help: 'Pass on system prompts that come from the browser.' },
    'agent-thread-names': { help: 'Ask the agent to name each new thread. It gets the first message again.' },
    'no-thread-names': { help: 'Leave threads unnamed, instead of using their opening words.' },
  },
  Network: {
    host: { value: 'address', help: 'Default 127.0.0.1: this machine only. 0.0.0.0 is everyone.' },
    port: { value: 'number', help: 'Default 3000.' },
    'allowed-host': {
      value: 'name',
      separator: ',',
      help: 'Answer only to these names, localhost and addresses.',
    },
    'base-path': { value: 'path', help: 'Default /api/heddle.' },
    origin: { value: 'origin', separator: ',', help: 'Another origin whose pages may use this server.' },
  },
  Storage: {
    sqlite: { value: 'file', help: 'Default heddle.db.' },
    postgres: { value: 'url', help: 'Use PostgreSQL in place of SQLite (npm install pg).' },
    redis: { value: 'url', help: 'Needed for more than one server (npm install ioredis).' },
    'retention-days': { value: 'number', help: 'Delete threads that have been quiet this long.' },
  },
  Identity: {
    identity: { value: 'anonymous|jwt', help: 'Default jwt if a key is given, else one user a browser.' },
    'jwt-secret': { value: 'text', help: 'Verify tokens with this shared secret.' },
    'jwks-url': { value: 'url', help: 'Verify tokens with the public keys at this URL.' },
    'jwt-issuer': { value: 'text', help: 'Require this issuer.' },
    'jwt-audience': { value: 'text', help: 'Require this audience.' },
    'jwt-cookie': { value: 'name', help: 'Also read the token from this cookie.' },
  },
  Limits: {
    'max-concurrent-runs': { value: 'number', help: 'For each user. Default 100.' },
    'max-requests-per-minute': { value: 'number', help: 'For each user. Default 6000.' },
    'max-run-size': { value: 'number', help: 'Characters that one run may add. Default 16777216.' },
    'lock-ttl-seconds': { value: 'number', help: 'How long a dead server holds a thread. Default 20.' },
    'lock-heartbeat-seconds': { value: 'number', help: 'How often a run renews its lock. Default 15.' },
    'lock-key-prefix': { value: 'text', help: 'Begins every key in Redis. Default heddle:' },
    'shutdown-grace-seconds': { value: 'number', help: 'How long runs may go on after SIGTERM. Default 5.' },
  },
} satisfies Record<string, Record<string, Flag>>;

type Name = { [Section in keyof typeof SECTIONS]: keyof (typeof SECTIONS)[Section] }[keyof typeof SECTIONS];

const FLAGS = Object.assign({}, ...Object.values(SECTIONS)) as Record<Name, Flag>;

const variableOf = (name: string): string => `HEDDLE_${name.toUpperCase().replaceAll('-', '_')}`;

export const usageError = (message: string): HeddleError =>
  new HeddleError('invalid', `${message} See heddle --help.`);

export const helpText = (): string =>
  [
    'Usage: heddle serve --agent <url> [options]',
    'Puts stored threads, the embed script and a chat page in front of any AG-UI agent.',
    ...Object.entries(SECTIONS).map(([title, flags]) => {
      const rows = Object.entries<Flag>(flags).map(([name, { value, separator, help }]) => {
        const usage = `  --${name}${value ? ` <${value}>` : ''}${separator ? '...' : ''}`;
        return usage.padEnd(38) + help;
      });
      return [title, ...rows].join('\n');
    }),
    `Each option is also a variable: --jwt-secret is HEDDLE_JWT_SECRET. Use those for secrets, since other
users can see a command line. A flag beats its variable. HEDDLE_AGENT and HEDDLE_ORIGIN take a list with
commas, HEDDLE_AGENT_HEADER takes one header a line, and a switch takes true or false.`,
    `Examples
  heddle serve --agent http://localhost:8000/agent
  heddle serve --agent http://agent:8000 --host 0.0.0.0 --postgres postgres://db/app --redis redis://cache`,
  ].join('\n\n');

/** A command line, with the environment behind it. */
export class Flags {
  readonly command: readonly string[];
  readonly wantsHelp: boolean;
  readonly #given: Record<string, (string | boolean)[] | undefined>;

  constructor(
    args: string[],
    private readonly env: Record<string, string | undefined>,
  ) {
    const options = Object.fromEntries(
      Object.entries(FLAGS).map(([name, { value }]) => [
        name,
        { type: value ? 'string' : 'boolean', multiple: true } as const,
      ]),
    );
    try {
      const { values, positionals } = parseArgs({
        args,
        allowPositionals: true,
        options: { ...options, help: { type: 'boolean', short: 'h' } },
      });
      this.#given = values as never;
      this.command = positionals;
      this.wantsHelp = !!values.help || positionals[0] === 'help';
    } catch (error) {
      throw usageError(`${messageOf(error).split(/\.(\s|$)/)[0]}.`);
    }
  }

  list(name: Name): string[] {
    const { separator } = FLAGS[name];
    const variable = this.env[variableOf(name)] ?? '';
    return (
      this.#given[name]?.map(String) ??
      (separator ? variable.split(separator) : [variable]).map((each) => each.trim()).filter(Boolean)
    );
  }

  text(name: Name): string | undefined {
    const text = this.list(name).at(-1);
    // This is what a shell makes of a variable that is not set, and it must not turn a safeguard off.
    if (text === '') throw usageError(`--${name} is empty.`);
    return text;
  }

  number(name: Name): number | undefined {
    const text = this.text(name);
    if (text !== undefined && !/^\d+(\.\d+)?$/.test(text))
      throw usageError(`--${name} must be a number, not "${text}".`);
    return text === undefined ? undefined : Number(text);
  }

  isOn(name: Name): boolean {
    const text = this.text(name) ?? 'false';
    if (!/^(true|false|1|0)$/i.test(text))
      throw usageError(`${variableOf(name)} must be true or false, not "${text}".`);
    return /^(true|1)$/i.test(text);
  }
}
