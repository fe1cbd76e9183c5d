export {
  structuredCompletion,
  type CompletionOptions,
  type CompletionSnapshot,
} from '../completion/completion.js';
export { watchSuggestions, type SuggestionsSnapshot } from '../completion/suggestions.js';
