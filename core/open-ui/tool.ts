export const OPEN_UI_TOOL = 'generateSandboxedUi';
export const OPEN_UI_ACTIVITY = 'open-generative-ui';
export const DEFAULT_CDNS = ['https://cdn.jsdelivr.net', 'https://cdnjs.cloudflare.com', 'https://unpkg.com'];

export const activityIdOf = (toolCallId: string): string => `${toolCallId}-activity`;

/** The strings in a value that should have been a list of them, or should have been one. */
export const stringsOf = (value: unknown): string[] =>
  [value].flat().filter((each) => typeof each === 'string');
