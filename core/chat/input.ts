// Checks what a script gives to a chat's actions. Each function throws `invalid`, and says what would do.
import { nanoid } from 'nanoid';
import { HeddleError } from '../errors.js';
import { appValueText } from '../json/app-values.js';
import { isRecord } from '../json/values.js';
import type { Outgoing } from './machine/outbox.js';
import type { NewMessage, SendOptions } from './types.js';

const ROLES = ['user', 'assistant', 'system', 'developer'];

/** The backend checks the rest, and takes older forms of a part too. */
const isPart = (value: unknown): boolean => isRecord(value) && typeof value.type === 'string';

export function check(isRight: unknown, advice: string): asserts isRight {
  if (!isRight) throw new HeddleError('invalid', advice);
}

/** A copy, so that what the app changes later does not reach a message that waits. */
export function copyOf(value: unknown, name: keyof SendOptions): SendOptions {
  check(value === undefined || isRecord(value), `${name} must be an object.`);
  return value ? { [name]: JSON.parse(appValueText(value)) as unknown } : {};
}

export function toMessage(given: NewMessage): Outgoing {
  const { id = nanoid(), role, content, metadata } = given ?? {};
  check(
    ROLES.includes(role) && id && typeof id === 'string',
    `A message needs one of the roles ${ROLES.join(', ')}, and its id must be a string.`,
  );
  const isParts = role === 'user' && Array.isArray(content) && content.every(isPart);
  check(
    isParts || typeof content === 'string',
    'A message must be a string, or a user’s list of content parts. For a run with none, call runAgent().',
  );
  return { id, role, content: isParts ? [...content] : content, ...copyOf(metadata, 'metadata') } as Outgoing;
}

/** Takes content or a whole message. A blank one is none. */
export function toUserMessage(given: unknown, options?: SendOptions): Outgoing | undefined {
  const whole = isRecord(given) && 'content' in given ? given : { content: given };
  const message = toMessage({
    role: 'user',
    ...whole,
    ...copyOf(options?.metadata, 'metadata'),
  } as NewMessage);
  check(message.role === 'user', 'Only a user’s message can be sent. For another, call addMessage().');
  const { content } = message;
  const isBlank = !(typeof content === 'string' ? content.trim() : content).length;
  return isBlank ? undefined : { ...message, ...copyOf(options?.forwardedProps, 'forwardedProps') };
}
