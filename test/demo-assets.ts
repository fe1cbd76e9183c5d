// A global set-up. Building the demos rewrites dist/embed.js, which must not happen while a test serves it.
import type { TestProject } from 'vitest/node';
import { buildAssets, type Assets } from '../demo/server/assets.js';

declare module 'vitest' {
  interface ProvidedContext {
    demoAssets?: Assets;
  }
}

export default async function provideDemoAssets(project: TestProject): Promise<void> {
  const provide = async (): Promise<void> => project.provide('demoAssets', await buildAssets());
  await provide();
  project.onTestsRerun(provide);
}
