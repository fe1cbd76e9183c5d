import type { HeddleOptions, Warning } from 'heddle';
import { scriptedAgent, type Script, type ScriptedAgentOptions } from 'heddle/testing';
import { onTestFinished, vi } from 'vitest';
import { serveAgent } from '../backends.js';
import { startRuntime } from '../runtime.js';

type Hook =
  | 'chat'
  | 'uiChat'
  | 'agent'
  | 'draft'
  | 'tool'
  | 'context'
  | 'threads'
  | 'renderTool'
  | 'defaultRenderTool'
  | 'component'
  | 'humanInTheLoop'
  | 'interrupt'
  | 'completion'
  | 'configureSuggestions'
  | 'suggestions'
  | 'configuration'
  | 'connection'
  | 'json'
  | 'kit';

/** A binding's hooks in one form: each takes a function that gives its options, and returns one that gives its result. */
export type Hooks = Record<Hook, (options?: () => any) => () => any>;

/** A component of an app under test. */
export interface Part {
  use?(hooks: Hooks): (() => any) | void;
  /** `messages` draws a hand-built chat from the result, with tool cards and interrupts. `tree` draws a kit's output. */
  draws?: 'messages' | 'tree';
  onMount?(result: any): void;
  configuration?(): object;
  when?(): boolean;
  children?: Part[];
  /** The result of `use` in each render. */
  seen: any[];
}

/** What each binding implements, with the same components written in its own idiom. */
export interface Driver {
  /** A value that the app renders again for. */
  cell<T>(initial: T): { (): T; set(value: T): void };
  mount(
    options: () => HeddleOptions,
    parts: Part[],
    settings?: { strict?: boolean },
  ): { root: HTMLElement; unmount(): void };
  /** Exposed: `Card` (a `title`, any children), `Field` (an `id`, with a fallback), `Note` (streaming `text`), `Quote` (text children) and `Bomb`. */
  components: any[];
  /** `Weather` prints its props, `Other` its name, `Ask` and `Approve` have a button, and `Broken` throws. */
  cards: Record<'Weather' | 'Other' | 'Ask' | 'Approve' | 'Broken', any>;
  /** The `title`, `id` or `text` of each exposed component that has rendered, in order. */
  renders: string[];
}

export function part(use?: Part['use'], rest: Omit<Part, 'use' | 'seen'> = {}) {
  const seen: any[] = [];
  return {
    use,
    ...rest,
    seen,
    get now() {
      return seen.at(-1);
    },
  };
}

export const backends = [
  { name: 'a plain endpoint', serve: async (agent: any) => ({ agentUrl: await serveAgent(agent) }) },
  {
    name: 'a runtime',
    serve: async (agent: any) => ({
      url: (await startRuntime(agent, { agents: { default: agent, other: agent } })).url,
    }),
  },
];

export type Start = ReturnType<typeof starter>;

/** Returns the function that serves a scripted agent, and mounts an app on it. */
export const starter =
  (driver: Driver, backend: (typeof backends)[number]) =>
  async (
    script: Script,
    parts: Part[],
    {
      strict = false,
      options = () => ({}),
      ...scripted
    }: ScriptedAgentOptions & { strict?: boolean; options?: () => HeddleOptions } = {},
  ) => {
    const agent = scriptedAgent(script, scripted);
    const address = await backend.serve(agent);
    const warnings: Warning[] = [];
    driver.renders.length = 0;
    const { root, unmount } = driver.mount(
      () => ({ ...address, onWarning: (each) => warnings.push(each), ...options() }),
      parts,
      { strict },
    );
    onTestFinished(unmount);
    const find = <T extends HTMLElement>(selector: string) => root.querySelector<T>(selector);
    const texts = (selector: string) =>
      [...root.querySelectorAll(selector)].map((each) => each.textContent!.trim());
    return { agent, warnings, root, find, texts, unmount };
  };

/** Both frameworks log the errors that they catch. */
export function muteErrors() {
  const spy = vi.spyOn(console, 'error').mockImplementation(() => {});
  onTestFinished(() => spy.mockRestore());
}
