import { HeddleError } from '../errors.js';
import { toJsonSchema, type Schema } from '../schema/schema.js';

/** What a handler gets beside its arguments. */
export interface ToolContext {
  /** Aborts when the user stops the chat or leaves the thread. The result is then discarded. */
  readonly signal: AbortSignal;
  readonly toolCallId: string;
}

/** Something that the agent can ask the app to do. */
export interface Tool<Args = unknown, Result = unknown> {
  /** Up to 64 letters, digits, `_` and `-`, which is what model providers accept. */
  readonly name: string;
  readonly description: string;
  /** The arguments, as an object schema. Calls that do not fit it never reach the handler. */
  readonly schema?: Schema<Args>;
  /**
   * With `false`, a result ends the turn: it is stored, and the agent reads it on its next one. An error, or a call
   * to another tool in the same reply, is still followed up. Default `true`.
   */
  readonly followUp?: boolean;
  /**
   * Its result goes to the agent as JSON, or as it is if it is a string. An Observable gives its first value, a
   * signal its current one, and a `Response` its body. What it throws goes as an error.
   */
  handler(args: Args, context: ToolContext): Result | Promise<Result>;
}

/** A tool that a person answers, through `chat.respond`. The chat is `waiting` until then. */
export interface HumanTool<Args = unknown> extends Omit<Tool<Args>, 'handler'> {
  readonly handler?: undefined;
  readonly human: true;
}

export type AnyTool = Tool | HumanTool;

/**
 * Checks a tool, and infers its handler's arguments from its schema.
 *
 * @example
 * const dim = defineTool({
 *   name: 'dim',
 *   description: 'Set the brightness of a light',
 *   schema: z.object({ id: z.string(), level: z.number() }),
 *   handler: ({ id, level }) => lights.set(id, level),
 * });
 */
export function defineTool<Args = Record<string, never>, Result = unknown>(
  tool: Tool<Args, Result>,
): Tool<Args, Result>;
export function defineTool<Args = Record<string, never>>(tool: HumanTool<Args>): HumanTool<Args>;
export function defineTool(tool: AnyTool): AnyTool {
  describeTool(tool);
  return tool;
}

/** The tool as AG-UI offers it to an agent. */
export function describeTool({ name, description, schema }: AnyTool): {
  name: string;
  description: string;
  parameters: unknown;
} {
  if (!/^[\w-]{1,64}$/.test(name)) {
    throw new HeddleError(
      'invalid',
      `"${name}" cannot be a tool’s name. Use up to 64 letters, digits, _ and -.`,
    );
  }
  const parameters = schema ? toJsonSchema(schema) : { type: 'object', properties: {} };
  if (parameters.type !== 'object') {
    throw new HeddleError(
      'invalid',
      `The schema of the tool "${name}" must be an object, such as z.object({ … }).`,
    );
  }
  return { name, description, parameters };
}
