import { isRecord } from '../../json/values.js';
import type { Interrupt, ResumeEntry, RunAgentInput } from '../types.js';

/** How one framework's AG-UI adapter asks a question and takes the answer, where that is not as AG-UI says. */
export interface Adapter {
  /** Reads the value of an `on_interrupt` event, if it is this adapter's. */
  readonly readEvent?: (value: unknown, rawEvent: unknown) => Interrupt | undefined;
  readonly askingTool?: AskingTool;
  /** Whether a question is this adapter's. The rest apply only to those. */
  readonly owns: (interrupt: Interrupt) => boolean;
  /** Rewrites a question so that a user can answer it. */
  readonly tidy?: (interrupt: Interrupt) => Interrupt;
  /** The value that tells what is asked. */
  readonly subject?: (interrupt: Interrupt) => unknown;
  /** Rewrites a request so that the adapter reads the answers as the user meant them. */
  readonly answer?: (input: RunAgentInput, answers: readonly Answer[]) => RunAgentInput;
}

/** A tool that an adapter calls in order to ask. */
export interface AskingTool {
  readonly name: string;
  /** The custom event that comes first, where others may have a tool of this name. */
  readonly follows?: string;
  /** The question in such a call, if it is one. */
  readonly read: (toolCallId: string, args: Record<string, unknown>) => Interrupt | undefined;
  /** Whether a result only stands in for that of the call which is asked about. */
  readonly isPlaceholder?: (content: unknown) => boolean;
}

export interface Answer {
  readonly interrupt: Interrupt;
  readonly entry: ResumeEntry;
}

/** What an adapter keeps under its own name in a question's metadata. */
export function detailsOf({ metadata }: Interrupt, name: string): Record<string, unknown> | undefined {
  const details = metadata?.[name];
  return isRecord(details) ? details : undefined;
}

export const askToRun = (toolName: unknown): string => `Allow the assistant to run ${String(toolName)}?`;

/** The yes or no of an answer that says nothing else. A cancel is a no. */
export function verdictOf({ status, payload }: ResumeEntry): boolean | undefined {
  if (status === 'cancelled') return false;
  const verdict = isRecord(payload) && Object.keys(payload).length === 1 ? payload.approved : payload;
  return typeof verdict === 'boolean' ? verdict : undefined;
}

/** The `command` of a request's `forwardedProps`, through which adapters resumed before AG-UI had `resume`. */
export function commandOf({ forwardedProps }: RunAgentInput): Record<string, unknown> {
  return isRecord(forwardedProps) && isRecord(forwardedProps.command) ? forwardedProps.command : {};
}

export function withCommand(input: RunAgentInput, command: Record<string, unknown>): RunAgentInput {
  const others = isRecord(input.forwardedProps) ? input.forwardedProps : {};
  return { ...input, forwardedProps: { ...others, command: { ...commandOf(input), ...command } } };
}
