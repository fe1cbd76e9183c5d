export type { StructuredChatMessage } from '../binding/typed-replies.js';
export type { CompletionSnapshot, TextCompletionOptions } from '../completion/completion.js';
export { structuredCompletion, type CompletionOptions } from '../completion/structured.js';
export { watchSuggestions, type SuggestionsSnapshot } from '../completion/suggestions.js';
export { completion } from '../completion/text.js';
