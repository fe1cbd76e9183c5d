import type { Engine } from './launch.js';

export interface Skip {
  readonly engine: Exclude<Engine, 'chromium'>;
  readonly file: string;
  /** The test's own name, without those of its groups. */
  readonly test: string;
  /** What the browser's driver cannot do. A fault of Heddle's is no reason. */
  readonly reason: string;
}

export const SKIPPED: readonly Skip[] = [
  {
    engine: 'firefox',
    file: 'vanilla/view/chat/stored.test.ts',
    test: 'keeps a thumb and its comment after a reload',
    reason: 'Playwright cannot read the body of a request over BiDi.',
  },
];
