// Streams of Google's Gemini API.
const usageMetadata = { promptTokenCount: 10, candidatesTokenCount: 5, totalTokenCount: 15 };

/** One chunk for each part, and then the end. */
export const candidate = (parts: object[], ending: object = {}) => [
  ...parts.map((part) => ({ candidates: [{ content: { role: 'model', parts: [part] } }] })),
  { candidates: [{ finishReason: 'STOP', ...ending }], usageMetadata },
];
