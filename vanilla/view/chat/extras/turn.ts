import type { Run } from 'heddle';
import type { ChatSession } from '#binding';

/** The runs of the turn that holds a message, oldest first. The default is the latest turn. */
export function runsOfTurn(chat: ChatSession, messageId?: string): Run[] {
  const { messages } = chat.snapshot;
  const end = messageId ? messages.findLastIndex(({ id }) => id === messageId) : messages.length;
  const prompt = messages.findLast(({ role, status }, index) => index < end && role === 'user' && !status);
  const runs: Run[] = [];
  let promptId: string | undefined;
  for (const { run, origin } of chat.runs()) {
    // A follow-up with tool results has no prompt of its own.
    promptId = origin.promptId ?? promptId;
    if (prompt && promptId === prompt.id) runs.push(run);
  }
  return runs;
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
