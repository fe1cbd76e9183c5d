'use client';

export {
  useCompletion,
  useStructuredChat,
  useUiCompletion,
  type UseStructuredChatOptions,
  type UseStructuredChatResult,
  type UseUiCompletionOptions,
} from '../typed.js';
