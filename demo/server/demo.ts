import type { Agent, ModelAgentOptions, OpenGenerativeUIAgentOptions } from 'heddle/server';
import type { Script } from '../scripted/turn.js';

/** One way into a demo, served at `/{demo id}/{page id}`. */
export interface Page {
  readonly id: string;
  readonly label: string;
  /** Its script, from the demo's folder. One in an `angular/` folder is compiled ahead of time. */
  readonly entry: string;
  /** The markup below the header. The default is an empty `<demo-app id="app">`. */
  readonly body?: string;
}

/** A `modelAgent`, and what the scripted model answers when it stands in for a real one. */
interface DemoAgent extends Omit<ModelAgentOptions, 'model'> {
  readonly script: Script;
  /** The runtime's option of this name would cover the other demos' agents too. */
  readonly openGenerativeUI?: OpenGenerativeUIAgentOptions;
  /** Adds to what the agent sends. */
  readonly wrap?: (agent: Agent) => Agent;
}

export interface Demo {
  /** The name of its folder, which holds a `style.css` for all its pages. */
  readonly id: string;
  readonly title: string;
  readonly summary: string;
  /** The parts of Heddle that it shows. */
  readonly features: readonly string[];
  readonly pages: readonly Page[];
  /** Files to serve as they are: where each is on disk, by URL path. */
  readonly files?: Readonly<Record<string, string>>;
  /** By agent id. All demos share one runtime. */
  readonly agents: Readonly<Record<string, DemoAgent>>;
}

export const REACT_PAGE: Page = { id: 'react', label: 'React', entry: 'react/main.tsx' };
export const ANGULAR_PAGE: Page = { id: 'angular', label: 'Angular', entry: 'angular/main.ts' };

export const toolchainOf = ({ entry }: Page): 'angular' | 'plain' =>
  entry.startsWith('angular/') ? 'angular' : 'plain';
