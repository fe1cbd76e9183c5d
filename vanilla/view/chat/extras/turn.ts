import type { Run } from 'heddle';
import type { ChatSession } from '#binding';

/** The runs of the turn that holds a message, oldest first. The default is the latest turn. */
export function runsOfTurn({ snapshot }: ChatSession, messageId?: string): Run[] {
  const { messages, times, run } = snapshot;
  const turn = messages.slice(messages.findLastIndex(({ role, status }) => role === 'user' && !status));
  // Until a message has been accepted, the latest run is that of the turn before.
  const hasBegun = turn.length > 1 || times.has(turn[0]?.id ?? '');
  return run && hasBegun && (!messageId || turn.some(({ id }) => id === messageId)) ? [run] : [];
}

/** What runs have used, written for the reader. There is nothing if their agent reported no counts. */
export function tokensOf(runs: readonly Run[]): Record<'input' | 'output' | 'total', string> | undefined {
  const usage = runs.flatMap((run) => run.usage);
  const sum = (key: 'inputTokens' | 'outputTokens'): number =>
    usage.reduce((total, each) => total + (each[key] ?? 0), 0);
  const [input, output] = [sum('inputTokens'), sum('outputTokens')];
  if (!input && !output) return undefined;
  return {
    input: input.toLocaleString(),
    output: output.toLocaleString(),
    total: (input + output).toLocaleString(),
  };
}
