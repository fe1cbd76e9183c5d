export const DEFAULT_LABELS = {
  chatInputPlaceholder: 'Type a message...',
  chatInputToolbarStartTranscribeButtonLabel: 'Transcribe',
  chatInputToolbarCancelTranscribeButtonLabel: 'Cancel',
  chatInputToolbarFinishTranscribeButtonLabel: 'Finish',
  chatInputToolbarAddButtonLabel: 'Add photos or files',
  chatInputToolbarToolsButtonLabel: 'Tools',
  assistantMessageToolbarCopyCodeLabel: 'Copy',
  assistantMessageToolbarCopyCodeCopiedLabel: 'Copied',
  assistantMessageToolbarCopyMessageLabel: 'Copy',
  assistantMessageToolbarThumbsUpLabel: 'Good response',
  assistantMessageToolbarThumbsDownLabel: 'Bad response',
  assistantMessageToolbarReadAloudLabel: 'Read aloud',
  assistantMessageToolbarRegenerateLabel: 'Regenerate',
  userMessageToolbarCopyMessageLabel: 'Copy',
  userMessageToolbarEditMessageLabel: 'Edit',
  chatDisclaimerText: 'AI can make mistakes. Please verify important information.',
  chatToggleOpenLabel: 'Open chat',
  chatToggleCloseLabel: 'Close chat',
  modalHeaderTitle: 'Chat',
  welcomeMessageText: 'How can I help you today?',
  toolCardRunningLabel: 'Running',
  toolCardWaitingLabel: 'Waiting',
  toolCardDoneLabel: 'Done',
  toolCardFailedLabel: 'Failed',
  toolCardInterruptedLabel: 'Interrupted',
  toolCardArgumentsLabel: 'Arguments',
  toolCardResultLabel: 'Result',
  toolCardRunLabel: 'Run again',
};

/** Every string that Heddle's own views show. */
export type Labels = Readonly<typeof DEFAULT_LABELS>;

/** A label that is `undefined` is inherited. */
export const mergeLabels = (inherited: Labels = DEFAULT_LABELS, own: Partial<Labels> = {}): Labels => ({
  ...inherited,
  ...Object.fromEntries(Object.entries(own).filter(([, label]) => label !== undefined)),
});
