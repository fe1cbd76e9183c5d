import type { AgentEvent, Message } from 'heddle';
import { isRecord, tryParse } from '#basics';
import { toolCallsOf, toolErrorOf, type EventOf } from '#protocol';
import type { Catalog } from './catalog.js';
import { Draft } from './draft.js';
import { RENDER_TOOL } from './guide.js';
import { readArguments } from './tool.js';

const OPERATIONS = 'a2ui_operations';

const snapshot = (key: string, content: Record<string, unknown>): AgentEvent => ({
  type: 'ACTIVITY_SNAPSHOT',
  messageId: `a2ui-surface-${key}`,
  activityType: 'a2ui-surface',
  content,
  replace: true,
});

const drawing = (
  { surfaceId, components, data }: Record<string, unknown>,
  { tag: version, id }: Catalog,
): Record<string, unknown> => ({
  [OPERATIONS]: [
    { version, createSurface: { surfaceId, catalogId: id } },
    { version, updateComponents: { surfaceId, components } },
    ...(data ? [{ version, updateDataModel: { surfaceId, path: '/', value: data } }] : []),
  ],
});

/** Adds to a run's events the activities that draw its surfaces, in the form that AG-UI's middleware gives them. */
export class Surfaces {
  /** The calls that have no result yet, each with the key of its activity. */
  readonly #open = new Map<string, { readonly key: string; readonly draft: Draft }>();
  /** The keys of activities that show a failure. The model's next attempt takes the place of one. */
  readonly #failed: string[] = [];

  /** @param mayRender Whether the model has the tool. Without it, only other tools' results are drawn. */
  constructor(
    private readonly catalog: Catalog,
    private readonly transcript: readonly Message[],
    private readonly mayRender: boolean,
  ) {}

  async *addTo(events: AsyncIterable<AgentEvent>): AsyncGenerator<AgentEvent, void> {
    try {
      for await (const event of events) {
        yield event;
        for (const added of this.#after(event)) yield added;
      }
    } catch (error) {
      for (const { key } of this.#open.values())
        yield snapshot(key, {
          status: 'failed',
          error: 'The reply broke off before the interface was complete.',
        });
      throw error;
    }
  }

  #after(event: AgentEvent): AgentEvent[] {
    if (event.type === 'TOOL_CALL_START' && event.toolCallName === RENDER_TOOL && this.mayRender) {
      const key = this.#failed.shift() ?? event.toolCallId;
      this.#open.set(event.toolCallId, { key, draft: new Draft(this.catalog) });
      return [snapshot(key, { status: 'building' })];
    }
    if (event.type === 'TOOL_CALL_ARGS') {
      const call = this.#open.get(event.toolCallId);
      const args = call?.draft.add(event.delta);
      return call && args ? [snapshot(call.key, drawing(args, this.catalog))] : [];
    }
    return event.type === 'TOOL_CALL_RESULT' ? this.#afterResult(event) : [];
  }

  #afterResult(event: EventOf<'TOOL_CALL_RESULT'>): AgentEvent[] {
    const { toolCallId } = event;
    const error = toolErrorOf(event);
    // A call that waited for approval began in an earlier run.
    const call = this.transcript.flatMap(toolCallsOf).findLast(({ id }) => id === toolCallId)?.function;
    if (call?.name !== RENDER_TOOL || !this.mayRender) return error === undefined ? surfacesIn(event) : [];

    const key = this.#open.get(toolCallId)?.key ?? toolCallId;
    this.#open.delete(toolCallId);
    if (error === undefined)
      return [snapshot(key, drawing(readArguments(tryParse(call.arguments)), this.catalog))];
    this.#failed.push(key);
    return [snapshot(key, { status: 'failed', error })];
  }
}

/** One activity for each surface that a tool's result speaks of. */
function surfacesIn({ toolCallId, content }: EventOf<'TOOL_CALL_RESULT'>): AgentEvent[] {
  const result = typeof content === 'string' && content.includes(OPERATIONS) && tryParse(content);
  const operations = isRecord(result) && result[OPERATIONS];
  if (!Array.isArray(operations)) return [];
  const bySurface = new Map<string, unknown[]>();
  for (const operation of operations.filter(isRecord)) {
    const id = String(Object.values(operation).find(isRecord)?.surfaceId ?? 'default');
    if (!bySurface.has(id)) bySurface.set(id, []);
    bySurface.get(id)!.push(operation);
  }
  return [...bySurface].map(([id, own]) =>
    snapshot(bySurface.size > 1 ? `${id}-${toolCallId}` : toolCallId, { [OPERATIONS]: own }),
  );
}
