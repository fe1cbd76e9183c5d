import type { LanguageModel } from 'ai';
import type { RunAgentInput, StateStream } from 'heddle';
import type { AgentRunOptions } from '../agent.js';
import type { A2uiAgentOptions } from './a2ui/offer.js';
import type { McpServerOptions } from './mcp/options.js';
import type { ModelSettings } from './settings.js';
import type { ServerTools } from './toolbox.js';

/** How `modelAgent` answers. The AI SDK's call settings, such as `temperature`, pass through. */
export interface ModelAgentOptions extends ModelSettings {
  /** A model from any AI SDK provider. */
  readonly model: LanguageModel;
  /** The system prompt, or a function that gives it for each run. */
  readonly prompt?: string | ((input: RunAgentInput, options: AgentRunOptions) => string | Promise<string>);
  /** Tools that run on the server: an AI SDK tool set, or an array of such sets and `defineServerTool`s. */
  readonly tools?: ServerTools;
  /** MCP servers whose tools and apps the agent uses, by id (`npm install @modelcontextprotocol/client@2`). */
  readonly mcpServers?: Readonly<Record<string, McpServerOptions>>;
  /** Lets the model draw A2UI surfaces, and draws those that a server tool returns as `{ a2ui_operations }`. */
  readonly a2ui?: boolean | A2uiAgentOptions;
  /** The most model requests in one run. Default: 20. */
  readonly maxSteps?: number;
  /** Lets the browser add instructions, through `system` or as system and developer messages. Default: false. */
  readonly allowClientSystem?: boolean;
  /** The models that a browser may choose, by the name that it sends as `model`. */
  readonly models?: Readonly<Record<string, LanguageModel>>;
  /** Tool arguments to copy into the shared state while they stream. */
  readonly streamState?: readonly StateStream[];
  /** Sends tool schemas in strict mode. By default OpenAI's models get it for each schema that it can express. */
  readonly strictTools?: boolean;
  /**
   * How the model learns that the context or the state has changed. `append` adds a note to the conversation, which
   * keeps prompt caches and Claude's thinking valid, and stores the note in the thread. `replace` rewrites the system
   * prompt, and stores nothing. Default: `append`.
   */
  readonly contextUpdates?: 'append' | 'replace';
  /** Gets what a tool throws, unless it is a `HeddleError`. Default: `console.error`. */
  readonly onError?: (error: unknown) => void;
}
