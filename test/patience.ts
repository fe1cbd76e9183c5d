/** How long a test waits for a condition. A test that passes never waits so long, so this is set for a very busy machine. */
export const PATIENCE_MS = 45_000;
