import type { LogMessage } from './types.js';
import type { ReadonlyLog, RunNode } from './run-tree.js';

/** Which of the versions of a message is showing. */
export interface Branch {
  readonly index: number;
  readonly count: number;
}

export interface Fork extends Branch {
  /** The first run of each version. */
  readonly versions: readonly RunNode[];
}

/**
 * The places on the selected branch that have other versions, by message id: a user message that was edited,
 * and the last reply to one that was answered again.
 */
export function findForks(log: ReadonlyLog): Map<string, Fork> {
  const forks = new Map<string, Fork>();
  for (const node of log.path()) {
    const { parentRunId, promptId } = node.origin;
    const children = log.childrenOf(parentRunId);
    if (children.length < 2) continue;
    // A failed attempt that was tried again is no version of its own.
    const wasRetried = ({ run, origin }: RunNode, i: number): boolean =>
      run.status === 'failed' &&
      !log.childrenOf(run.id).length &&
      children.slice(i + 1).some((later) => later.origin.promptId === origin.promptId);
    const siblings = children.filter((each, i) => each === node || !wasRetried(each, i));
    const prompts = [...new Map(siblings.map((each) => [each.origin.promptId, each])).values()];
    const replies = siblings.filter((each) => each.origin.promptId === promptId);
    const mark = (id: string | undefined, versions: RunNode[], index: number): void => {
      if (id && versions.length > 1) forks.set(id, { index, count: versions.length, versions });
    };
    mark(
      promptId,
      prompts,
      prompts.findIndex((each) => each.origin.promptId === promptId),
    );
    mark(lastReplyAfter(log.messages, node.origin.messageIds.at(-1)), replies, replies.indexOf(node));
  }
  return forks;
}

/** The run that ends the newest branch through a run. */
export function newestLeaf(log: ReadonlyLog, { run }: RunNode): string {
  let { id } = run;
  for (let child; (child = log.childrenOf(id).at(-1));) id = child.run.id;
  return id;
}

/** The run that began the turn which holds a message. */
export function turnOf(log: ReadonlyLog, messageId: string): RunNode | undefined {
  const path = log.path();
  const index = path.findIndex(({ run }) =>
    log.checkpoint(run.id)?.messages.some(({ id }) => id === messageId),
  );
  return path.slice(0, index + 1).findLast(({ origin }) => origin.promptId);
}

function lastReplyAfter(messages: readonly LogMessage[], id: string | undefined): string | undefined {
  let replyId: string | undefined;
  const start = messages.findIndex((message) => message.id === id);
  for (let i = start + 1; start >= 0 && i < messages.length && messages[i]!.role !== 'user'; i++) {
    if (messages[i]!.role === 'assistant') replyId = messages[i]!.id;
  }
  return replyId;
}
