// `#protocol`: AG-UI, Heddle's additions to it, and how both travel.
export * from '../protocol/agent-history.js';
export * from '../protocol/attachments.js';
export * from '../protocol/extensions.js';
export * from '../protocol/history.js';
export * from '../protocol/notices.js';
export * from '../protocol/segments.js';
export type * from '../protocol/types.js';
export type * from '../transport/frames.js';
export * from '../transport/http.js';
export * from '../transport/patience.js';
export * from '../transport/sse.js';
