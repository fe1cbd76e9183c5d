import { isRecord } from '../../json/values.js';
import { readInterrupt } from '../shapes.js';
import { detailsOf, type Adapter } from './adapter.js';

const isOwnReason = (reason: unknown): boolean => typeof reason === 'string' && reason.startsWith('crewai:');

export const crewAi: Adapter = {
  // Its event holds a whole AG-UI interrupt.
  readEvent: (value) => (isRecord(value) && isOwnReason(value.reason) ? readInterrupt(value) : undefined),
  owns: ({ reason }) => isOwnReason(reason),
  subject: (interrupt) => detailsOf(interrupt, 'crewai')?.output,
};
