// What the user does in a surface: entering values, and taking actions.
import { isRecord, own } from '../json/values.js';
import { boundPath, Evaluator, isAction, pathIn, type Setting } from './evaluate.js';
import { asText } from './functions.js';
import { quote, refuse } from './limits.js';
import type { Surface } from './surface.js';
import { localKey, type SurfaceNode } from './tree.js';

/** What the agent hears of an action. */
export interface UserAction {
  readonly name: string;
  readonly surfaceId: string;
  readonly sourceComponentId: string;
  readonly timestamp: string;
  readonly context: unknown;
  readonly userMessage?: string;
}

type Place = Pick<SurfaceNode, 'id' | 'scope'>;

/** Writes to the path that a prop is bound to. A prop that is not bound keeps the value for itself. */
export function enter(surface: Surface, node: Place, prop: string, value: unknown): void {
  const definition = surface.components.get(node.id);
  if (!definition) return;
  const written = own(definition.props, prop);
  const path = boundPath(written, definition.version);
  if (path === undefined) surface.writeLocal(localKey(node, prop), written, value);
  else surface.write(pathIn(node.scope, path), value);
}

/**
 * Takes an action with the data as it is now. A function is called here, and an event is given back, to be sent.
 *
 * @param given The default is the component's `action`.
 */
export function act(
  setting: Required<Setting>,
  { id, scope }: Place,
  given?: unknown,
): UserAction | undefined {
  const definition = setting.surface.components.get(id);
  const action = isAction(given) ? given : definition?.props.action;
  if (!definition || action === undefined) return undefined;
  const evaluator = new Evaluator(setting, scope, definition.version);
  if (isRecord(action) && isRecord(action.functionCall)) return void evaluator.evaluate(action.functionCall);
  const event = isRecord(action) && action.event;
  if (!isRecord(event) || typeof event.name !== 'string')
    refuse(`An action needs an event with a name, or a functionCall, not ${quote(action)}.`);
  // A context may have a member that is called `path` or `call`, so it is never taken for a binding itself.
  const members = Object.entries(isRecord(event.context) ? event.context : {});
  const userMessage = asText(evaluator.evaluate(event.userMessage)).trim();
  return {
    name: event.name,
    surfaceId: setting.surface.id,
    sourceComponentId: id,
    timestamp: new Date().toISOString(),
    context: Object.fromEntries(members.map(([key, value]) => [key, evaluator.evaluate(value) ?? null])),
    ...(userMessage && { userMessage }),
  };
}
