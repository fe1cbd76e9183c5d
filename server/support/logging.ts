/** Where the runtime reports. `console` fits. */
export interface Logger {
  warn(message: string, details: Record<string, unknown>): void;
  error(message: string, details: Record<string, unknown>): void;
}

const INTERVAL_MS = 5000;
const MOST_MESSAGES = 20;

/** A logger for what can recur with every request. In each interval it passes a few messages, each of them once. */
export function sparing(logger: Logger): Logger {
  const passed = new Set<string>();
  let resetAt = 0;
  const at =
    (level: keyof Logger): Logger[keyof Logger] =>
    (message, details) => {
      if (performance.now() >= resetAt) {
        passed.clear();
        resetAt = performance.now() + INTERVAL_MS;
      }
      if (passed.has(message) || passed.size >= MOST_MESSAGES) return;
      passed.add(message);
      logger[level](message, details);
    };
  return { warn: at('warn'), error: at('error') };
}
