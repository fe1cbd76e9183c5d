/** Which files a message may carry, and how they are sent. */
export interface AttachmentOptions {
  /** The types to take, as in `<input accept>`. The default is photos, PDFs and text files. */
  readonly accept?: string;
  /** Bytes in one file. Default 5 MiB. */
  readonly maxFileSize?: number;
  /** The encoding of text files that are not Unicode, such as `windows-1251`. The default follows the browser's language. */
  readonly encoding?: string;
}

export const DEFAULT_MAX_FILE_SIZE = 5 << 20;

export const TEXT_EXTENSIONS =
  '.txt,.md,.csv,.tsv,.json,.jsonl,.xml,.yaml,.yml,.toml,.ini,.log,.html,.css,.js,.jsx,.ts,.tsx,.py,.sql,.sh';
export const DEFAULT_ACCEPT = `image/png,image/jpeg,image/gif,image/webp,application/pdf,text/*,${TEXT_EXTENSIONS}`;
