import { nanoid } from 'nanoid';
import type { Dependencies } from '../wiring/dependencies.js';

const TICKET_TTL_MS = 30_000;

/** Gives a ticket that opens one WebSocket as a user, on any node, for a short while. */
export async function issueTicket({ coordinator, config }: Dependencies, user: string): Promise<string> {
  const ticket = nanoid(32);
  await coordinator.acquire(`${config.keyPrefix}ticket:${ticket}`, user, TICKET_TTL_MS);
  return ticket;
}

/** Uses a ticket up, and gives its user. */
export async function redeemTicket(
  { coordinator, config }: Dependencies,
  ticket: string,
): Promise<string | undefined> {
  const key = `${config.keyPrefix}ticket:${ticket}`;
  const user = await coordinator.holder(key);
  return user && (await coordinator.release(key, user)) ? user : undefined;
}
