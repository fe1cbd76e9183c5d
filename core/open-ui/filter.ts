import { lastTurn, toolCallsOf } from '../protocol/history.js';
import type { AgentEvent, Message } from '../protocol/types.js';
import type { EventFilter } from '../transport/backend.js';
import { ActivityWriter } from './activity.js';
import { activityIdOf, OPEN_UI_ACTIVITY as activityType, OPEN_UI_TOOL } from './tool.js';

/** Adds an activity to each `generateSandboxedUi` call of one run, unless the backend sends that itself. */
export function createOpenUiFilter(): EventFilter {
  /** The activities that this filter is writing, by id. */
  const writers = new Map<string, ActivityWriter>();
  const shown = new Set<string>();

  function start(toolCallId: string): void {
    const messageId = activityIdOf(toolCallId);
    if (!shown.has(messageId)) writers.set(messageId, new ActivityWriter());
  }

  /** Without a delta, the call has ended. */
  function write(toolCallId: string, delta?: string): AgentEvent[] {
    const messageId = activityIdOf(toolCallId);
    const writer = writers.get(messageId);
    if (!writer) return [];
    const events: AgentEvent[] = [];
    if (!shown.has(messageId))
      events.push({ type: 'ACTIVITY_SNAPSHOT', messageId, activityType, content: { generating: true } });
    shown.add(messageId);
    if (delta === undefined) writers.delete(messageId);
    const patch = delta === undefined ? writer.end() : writer.push(delta);
    if (patch.length) events.push({ type: 'ACTIVITY_DELTA', messageId, activityType, patch });
    return events;
  }

  /** Some backends show a call in a snapshot alone. One that is answered, or from an earlier turn, is history. */
  function writeUnstreamed(messages: readonly Message[]): AgentEvent[] {
    const turn = lastTurn(messages);
    return turn.flatMap(toolCallsOf).flatMap(({ id, function: call }) => {
      const isKnown = (each: Message): boolean =>
        each.role === 'tool' ? each.toolCallId === id : each.id === activityIdOf(id);
      if (call.name !== OPEN_UI_TOOL || shown.has(activityIdOf(id)) || turn.some(isKnown)) return [];
      start(id);
      return [...write(id, call.arguments), ...write(id)];
    });
  }

  return (event) => {
    switch (event.type) {
      case 'TOOL_CALL_START':
        if (event.toolCallName === OPEN_UI_TOOL) start(event.toolCallId);
        break;
      // The activity goes first, so that a second filter further on finds it there and adds nothing.
      case 'TOOL_CALL_ARGS':
        return [...write(event.toolCallId, event.delta), event];
      case 'TOOL_CALL_END':
        return [...write(event.toolCallId), event];
      case 'MESSAGES_SNAPSHOT':
        return [event, ...writeUnstreamed(event.messages)];
      case 'ACTIVITY_SNAPSHOT':
        shown.add(event.messageId);
        // The backend's own version takes over.
        if (writers.delete(event.messageId)) return [{ ...event, replace: true }];
    }
    return [event];
  };
}
