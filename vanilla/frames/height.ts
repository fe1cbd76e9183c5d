import type { OpenGenerativeUIOptions } from '#open-ui';

const MIN_HEIGHT = 40;
const MAX_HEIGHT = 1600;

export const boundedHeight = (height: number, { maxHeight = MAX_HEIGHT }: OpenGenerativeUIOptions): number =>
  Math.min(Math.max(height, MIN_HEIGHT), maxHeight);
