import type { ModelMessage, ToolSet } from 'ai';
import { HeddleError } from 'heddle';
import { isRecord } from '#basics';
import { declarationsOf, type CallScope, type Toolbox, type ToolOrigin } from './toolbox.js';

const STATUSES = ['not-applicable', 'approved', 'denied', 'user-approval'] as const;
const MILDEST_FIRST = [undefined, 'not-applicable', 'approved', 'user-approval', 'denied'];

type Verdict = { readonly type: (typeof STATUSES)[number]; readonly reason?: string };
type Status = Verdict['type'] | Verdict | undefined;
type Decided = Status | PromiseLike<Status>;

interface Asking {
  readonly messages: ModelMessage[];
  readonly runtimeContext: unknown;
}

interface AskingOfAnyTool extends Asking {
  readonly toolCall: { readonly toolCallId: string; readonly toolName: string; readonly input: unknown };
  readonly tools: ToolSet;
}

interface AskingOfOneTool extends Asking {
  readonly toolCallId: string;
  /** What the tool's handler gets. */
  readonly toolContext: CallScope['context'];
}

/** Which calls run, are denied or wait for the user: a rule for each tool by name, or one function for all. */
export type ToolApproval =
  | ((options: AskingOfAnyTool) => Decided)
  | Readonly<Record<string, Status | ((input: never, options: AskingOfOneTool) => Decided)>>;

/** A status that is misspelt must not let a call through. */
function toVerdict(status: unknown): Verdict {
  const verdict = (isRecord(status) ? status : { type: status ?? 'not-applicable' }) as Verdict;
  if (STATUSES.includes(verdict.type)) return verdict;
  throw new HeddleError(
    'invalid',
    `toolApproval takes ${STATUSES.join(', ')}, and not ${JSON.stringify(status)}.`,
  );
}

export function checkToolApproval(toolApproval: ToolApproval | undefined): void {
  if (toolApproval == null || typeof toolApproval === 'function') return;
  if (!isRecord(toolApproval))
    throw new HeddleError(
      'invalid',
      'toolApproval must be a function, or an object with a rule for each tool.',
    );
  for (const rule of Object.values(toolApproval)) if (typeof rule !== 'function') toVerdict(rule);
}

interface Subject {
  readonly toolbox: Toolbox;
  readonly name: string;
  readonly origin?: ToolOrigin;
  readonly input: unknown;
  readonly scope: CallScope;
}

interface Rules {
  readonly toolApproval?: ToolApproval;
  readonly runtimeContext?: unknown;
}

/**
 * What `toolApproval` says of a call. Where it has no rule there is no `type`, and the tool decides. An MCP tool may
 * have several names, so that a clash with another server cannot take it out of a rule. The strictest one holds.
 */
export async function approvalStatusOf(rules: Rules, subject: Subject): Promise<Partial<Verdict>> {
  const { name, origin } = subject;
  if (!origin) return statusUnder(rules, subject);
  const names = new Set([
    name,
    ...(typeof rules.toolApproval === 'function' ? [origin.name] : origin.aliases),
  ]);
  const verdicts = await Promise.all(
    [...names].map((each) => statusUnder(rules, { ...subject, name: each })),
  );
  const rank = ({ type }: Partial<Verdict>): number => MILDEST_FIRST.indexOf(type);
  return verdicts.reduce((strictest, each) => (rank(each) > rank(strictest) ? each : strictest));
}

async function statusUnder(
  { toolApproval, runtimeContext = {} }: Rules,
  { toolbox, name, input, scope: { context, messages } }: Subject,
): Promise<Partial<Verdict>> {
  const { toolCallId } = context;
  if (typeof toolApproval === 'function') {
    const toolCall = { type: 'tool-call', toolCallId, toolName: name, input };
    return toVerdict(
      await toolApproval({ toolCall, tools: declarationsOf(toolbox), messages, runtimeContext }),
    );
  }
  const rule = toolApproval && Object.hasOwn(toolApproval, name) ? toolApproval[name] : undefined;
  if (typeof rule !== 'function') return rule == null ? {} : toVerdict(rule);
  return toVerdict(
    await rule(input as never, { toolCallId, messages, toolContext: context, runtimeContext }),
  );
}
