import type { Engine } from './launch.js';

export interface Skip {
  readonly engine: Exclude<Engine, 'chromium'>;
  readonly file: string;
  /** The test's own name, without those of its groups. */
  readonly test: string;
  /** What the browser or its driver cannot do. A fault of Heddle's is no reason. */
  readonly reason: string;
}

export const SKIPPED: readonly Skip[] = [
  {
    engine: 'firefox',
    file: 'vanilla/view/chat/stored.test.ts',
    test: 'keeps a thumb and its comment after a reload',
    reason: 'Playwright cannot read the body of a request over BiDi.',
  },
  {
    engine: 'webkit',
    file: 'vanilla/view/chat/composer.test.ts',
    test: 'cancels, keeps a recording through a failure, and puts its text in the box',
    reason: 'The driver cannot grant the microphone.',
  },
  {
    engine: 'webkit',
    file: 'vanilla/view/chat/messages.test.ts',
    test: 'copy, rate and read aloud',
    reason: 'The driver cannot grant the reading of the clipboard.',
  },
  {
    engine: 'webkit',
    file: 'vanilla/frames/streaming.test.ts',
    test: 'shows a failed library and a script error as text, and tells the agent on its next turn',
    reason: 'WebKit gives only "Script error." for an error in a sandboxed frame.',
  },
  {
    engine: 'webkit',
    file: 'vanilla/view/chat/stored.test.ts',
    test: 'shows before its photos, and fetches those that come into sight',
    reason: 'It hangs once the driver lets its held requests go on. The cause is not known.',
  },
  {
    engine: 'webkit',
    file: 'test/view/parts.test.ts',
    test: 'speech is put in the box',
    reason: 'The driver cannot grant the microphone.',
  },
  {
    engine: 'webkit',
    file: 'vanilla/view/chat/replies.test.ts',
    test: 'offers its files as downloads that cannot run',
    reason: 'The adapter reports no download.',
  },
  ...(['firefox', 'webkit'] as const).map((engine) => ({
    engine,
    file: 'vanilla/view/chat/drafts.test.ts',
    test: 'Enter breaks the line wherever a message is written, and the button sends',
    reason: 'The driver cannot emulate a touch screen.',
  })),
  ...['shows what it has', 'takes no room if that is nothing'].map((outcome) => ({
    engine: 'webkit' as const,
    file: 'vanilla/frames/streaming.test.ts',
    test: `stopped while hidden, as in a closed popup, ${outcome}`,
    reason: 'It waits for a hidden frame to lose its size, and in WebKit one keeps it.',
  })),
];
