/** Which files a message may carry, and how they are sent. */
export interface AttachmentOptions {
  /** The types to take, as in `<input accept>`. The default is pictures, PDFs and any file whose content is text. */
  readonly accept?: string;
  /** Bytes in one file, once a picture has been scaled. Default 5 MiB. */
  readonly maxFileSize?: number;
  /** The encoding of text files that are not Unicode, such as `windows-1251`. By default it is told from the content. */
  readonly encoding?: string;
  /** Whether pictures that are too large or too heavy for a model are scaled down. Default `true`. */
  readonly scaleImages?: boolean;
}

export const DEFAULT_MAX_FILE_SIZE = 5 << 20;
