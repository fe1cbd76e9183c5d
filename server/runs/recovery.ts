import type { AgentEvent } from 'heddle';
import { Normalizer } from '#core';
import type { LoadedThread } from '../threads/threads.js';

/** The events that close whatever a dead run left open, and end it as failed. */
export function closingEvents(threadId: string, runId: string, { tail }: LoadedThread): AgentEvent[] {
  let events: AgentEvent[] = [];
  const emit = (event: AgentEvent): unknown => events.push(event);
  const normalizer = new Normalizer({
    threadId,
    runId,
    history: [],
    maxJsonDepth: Infinity,
    emit,
    warn: () => {},
  });
  for (const event of tail) normalizer.push(event);
  events = [];
  normalizer.fail({ code: 'incomplete', message: 'The server stopped before the run ended. Try again.' });
  return events;
}
