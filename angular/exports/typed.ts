export {
  completionResource,
  structuredChatResource,
  uiCompletionResource,
  type CompletionResource,
  type StructuredChatOptions,
  type UiCompletionOptions,
  type UiCompletionResource,
} from '../typed.js';
