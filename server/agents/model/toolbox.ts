import type { ModelMessage, Tool, ToolSet } from 'ai';
import { HeddleError, type AgentEvent, type RunAgentInput } from 'heddle';
import { isRecord, messageOf } from '#basics';
import { textOf, type MessageOf } from '#protocol';
import { standardSchema, toJsonSchema, toStrictSchema, type Schema } from '#schema';
import { fromModelOutput, stringifyResult } from './history/content.js';
import { isVisibleTo } from './mcp/metadata.js';
import type { Sdk } from './sdk.js';
import type { AnyServerTool, ServerTool, ServerToolContext } from './server-tool.js';
import { descriptionOf } from './versions.js';

/** Tools from `defineServerTool`, AI SDK tool sets, or both. */
export type ServerTools = ToolSet | readonly (AnyServerTool | ToolSet)[];

export interface CallScope {
  readonly context: ServerToolContext;
  readonly messages: ModelMessage[];
}

export interface CallContext extends CallScope {
  /** Sends an event once the call's result has gone, whether or not that is a failure. */
  afterResult(this: void, event: AgentEvent): void;
}

/** Where an MCP tool is from. The name that it is offered under depends on other servers, and these do not. */
export interface ToolOrigin {
  readonly serverId: string;
  readonly name: string;
  /** Each name by which the agent's options may speak of it. */
  readonly aliases: readonly string[];
}

interface Handler {
  readonly schema: Schema | undefined;
  needsApproval(args: unknown, call: CallScope): boolean | PromiseLike<boolean>;
  run(args: unknown, call: CallContext): Promise<MessageOf<'tool'>['content']>;
}

/** A tool that checks its own arguments, and whose schema goes to the model as it is. */
export interface LooseTool {
  readonly description: string | undefined;
  readonly parameters: Record<string, unknown>;
  readonly server: Handler;
  readonly origin?: ToolOrigin;
}

export const ANY_ARGUMENTS: Schema = standardSchema({});

/** A tool of any origin, in the one form that a run needs. */
export interface OfferedTool {
  /** What the AI SDK is told. It gets no `execute`: the run decides what is executed, and when. */
  readonly declaration: Tool;
  /** Absent where the browser or the provider answers. */
  readonly server?: Handler;
  readonly origin?: ToolOrigin;
}

export type Toolbox = ReadonlyMap<string, OfferedTool>;

export const declarationsOf = (toolbox: Toolbox): ToolSet =>
  Object.fromEntries([...toolbox].map(([name, { declaration }]) => [name, declaration]));

type Strictness = boolean | 'where-possible' | undefined;

type NamedTool = readonly [name: string, tool: AnyServerTool | Tool];

/** Version 6 of the AI SDK has `experimental_context`, and version 7 has `context`. */
type ExecuteOptions = Parameters<NonNullable<Tool['execute']>>[1] &
  Record<'context' | 'experimental_context', unknown>;

const NO_ARGUMENTS = { type: 'object', properties: {} };

const isServerTool = (tool: object): tool is AnyServerTool =>
  'handler' in tool && typeof tool.handler === 'function';

export function listServerTools(tools: ServerTools = []): NamedTool[] {
  const named = [tools]
    .flat()
    .flatMap((entry): NamedTool[] => (isServerTool(entry) ? [[entry.name, entry]] : Object.entries(entry)))
    .filter(([, tool]) => isVisibleTo('model', tool));
  const twin = named.find(([name], index) => named.findIndex(([other]) => other === name) !== index);
  if (twin) throw new HeddleError('invalid', `Two server tools are named "${twin[0]}". Rename one.`);
  return named;
}

/** Whether a tool is one that we run, and not the provider or the browser. */
export const runsHere = ([, tool]: NamedTool): boolean => isServerTool(tool) || !!tool.execute;

export const isActive = (
  activeTools: readonly string[] | undefined,
  name: string,
  origin?: ToolOrigin,
): boolean => !activeTools || [name, ...(origin?.aliases ?? [])].some((each) => activeTools.includes(each));

interface ToolboxOptions {
  readonly serverTools: readonly NamedTool[];
  readonly looseTools: ReadonlyMap<string, LooseTool>;
  readonly clientTools: RunAgentInput['tools'];
  /** The names of the only tools that are offered, and that may run. */
  readonly activeTools: readonly string[] | undefined;
  /** Whether schemas go in strict mode. Without it, they go as they are and nothing is said. */
  readonly strict: Strictness;
  /** What is known of the run before any call. */
  readonly context: Pick<ServerToolContext, 'signal' | 'user' | 'threadId'>;
}

export async function openToolbox(
  sdk: Sdk,
  { serverTools, looseTools, clientTools, activeTools, strict, context }: ToolboxOptions,
): Promise<Toolbox> {
  const toolbox = new Map<string, OfferedTool>();
  // Where strict mode is in play, a provider must be told which tools are not in it.
  const loosely = strict === undefined ? undefined : false;

  function declare(
    name: string,
    description: string | undefined,
    schema: Record<string, unknown>,
    strictness = strict,
  ): Tool {
    const closed = strictness ? strictSchemaOf(name, schema, strictness) : undefined;
    return { description, inputSchema: sdk.jsonSchema(closed ?? schema), strict: strictness && !!closed };
  }

  for (const [name, tool] of serverTools.filter(([name]) => isActive(activeTools, name))) {
    if (isServerTool(tool)) {
      const declaration = declare(
        name,
        tool.description,
        tool.schema ? toJsonSchema(tool.schema) : NO_ARGUMENTS,
      );
      toolbox.set(name, { declaration, server: fromServerTool(tool as ServerTool) });
    } else {
      // The SDK finds a deferred tool only within a loop of its own, so here it would never be offered.
      const {
        inputSchema,
        execute,
        needsApproval,
        deferLoading,
        ...rest
      }: Tool & { deferLoading?: unknown } = tool;
      const schema = sdk.asSchema(inputSchema);
      const json = { ...(await schema.jsonSchema) };
      // The schemas of MCP and provider tools are not the app's to rewrite.
      const isForeign = tool.type === 'dynamic' || tool.type === 'provider';
      const own = declare(
        name,
        descriptionOf(tool, context),
        json,
        tool.strict ?? (isForeign ? loosely : strict),
      );
      toolbox.set(name, {
        declaration: { ...rest, ...own } as Tool,
        server: execute && fromSdkTool(tool, asStandard(json, schema.validate)),
      });
    }
  }

  for (const [name, { description, parameters, server, origin }] of looseTools) {
    if (!isActive(activeTools, name, origin)) continue;
    toolbox.set(name, { declaration: declare(name, description, parameters, loosely), server, origin });
  }

  for (const { name, description, parameters } of clientTools) {
    if (toolbox.has(name) || !isActive(activeTools, name)) continue;
    const schema = isRecord(parameters) && Object.keys(parameters).length ? parameters : NO_ARGUMENTS;
    toolbox.set(name, { declaration: declare(name, description, schema) });
  }
  return toolbox;
}

function strictSchemaOf(
  name: string,
  schema: Record<string, unknown>,
  strictness: Strictness,
): Record<string, unknown> | undefined {
  try {
    return toStrictSchema(schema);
  } catch (cause) {
    if (strictness === 'where-possible') return undefined;
    const advice = 'Change the schema, or give modelAgent `strictTools: false`.';
    throw new HeddleError('invalid', `Tool "${name}": ${messageOf(cause)} ${advice}`, { cause });
  }
}

function fromServerTool({ schema, needsApproval = false, handler }: ServerTool): Handler {
  return {
    schema,
    needsApproval: (args, { context }) =>
      typeof needsApproval === 'function' ? needsApproval(args, context) : needsApproval,
    run: async (args, { context }) => stringifyResult(await handler(args, context)),
  };
}

function fromSdkTool(tool: Tool, schema: Schema): Handler {
  const { needsApproval = false } = tool;
  const optionsOf = ({ context, messages }: CallScope): ExecuteOptions => ({
    toolCallId: context.toolCallId,
    abortSignal: context.signal,
    context,
    experimental_context: context,
    messages,
  });
  return {
    schema,
    needsApproval: (input, call) =>
      typeof needsApproval === 'function' ? needsApproval(input, optionsOf(call)) : needsApproval,
    async run(input, call) {
      const output = await finalValue(await tool.execute!(input, optionsOf(call)));
      if (!tool.toModelOutput) return stringifyResult(output);
      const shown = await tool.toModelOutput({ toolCallId: call.context.toolCallId, input, output });
      const content = fromModelOutput(shown);
      // An MCP server reports a failure in its result, and the AI SDK's client shows that as any other.
      if (shown.type.startsWith('error') || (isRecord(output) && output.isError === true))
        throw new HeddleError('run-failed', textOf({ id: '', role: 'user', content }));
      return content;
    },
  };
}

/** An AI SDK tool may yield its progress. The last value is its result. */
async function finalValue(output: unknown): Promise<unknown> {
  if (!isRecord(output) || !(Symbol.asyncIterator in output)) return output;
  let last: unknown;
  for await (const value of output as AsyncIterable<unknown>) last = value;
  return last;
}

/** Lets the core check an AI SDK tool's arguments, and so read strict mode's `null` as absent. */
function asStandard(json: Record<string, unknown>, check: ReturnType<Sdk['asSchema']>['validate']): Schema {
  return {
    '~standard': {
      version: 1,
      vendor: 'ai',
      jsonSchema: { input: () => json, output: () => json },
      async validate(value) {
        const result = (await check?.(value)) ?? { success: true, value };
        return result.success ? { value: result.value } : { issues: [{ message: result.error.message }] };
      },
    },
  };
}
