import type {
  GeneratedFile,
  ModelMessage,
  ProviderMetadata,
  TextStreamPart,
  Tool,
  ToolResultPart,
  ToolSet,
} from 'ai';
import type { Sdk } from './sdk.js';

// What differs between versions 6 and 7 of the AI SDK. The rest of this folder is written in the forms of 6.

/** The last two kinds are new in version 7. */
export type StreamPart =
  | TextStreamPart<ToolSet>
  | { type: 'custom'; kind: string; providerMetadata?: ProviderMetadata }
  | { type: 'reasoning-file'; file: GeneratedFile; providerMetadata?: ProviderMetadata };

export type PartOf<Type extends StreamPart['type']> = Extract<StreamPart, { type: Type }>;

const NEW_PARTS = ['custom', 'reasoning-file'];

/** Version 7 has this under its final name, and warns of the old one. */
export const transcriberOf = (sdk: Sdk): Sdk['experimental_transcribe'] =>
  Reflect.get(sdk, 'transcribe') ?? sdk.experimental_transcribe;

/** In version 7 a tool's description may be a function of its context. */
export function descriptionOf(tool: Tool, context: object): string | undefined {
  const description = tool.description as string | ((options: { context: object }) => string) | undefined;
  return typeof description === 'function' ? description({ context }) : description;
}

/** Version 7 has one kind of part for images and files, and warns at each request that holds the older kinds. */
export function messagesFor(sdk: Sdk, messages: ModelMessage[]): ModelMessage[] {
  const isVersion7 = Reflect.has(sdk, 'transcribe');
  return messages.map((message) => {
    if (typeof message.content === 'string') return message;
    const content = message.content.flatMap((part): object => {
      if (!isVersion7) return NEW_PARTS.includes(part.type) ? [] : part;
      if (part.type === 'image') return { type: 'file', data: part.image, mediaType: part.mediaType };
      return part.type === 'tool-result' ? { ...part, output: withFileParts(part.output) } : part;
    });
    return { ...message, content } as ModelMessage;
  });
}

function withFileParts(output: ToolResultPart['output']): object {
  if (output.type !== 'content') return output;
  const value = output.value.map((part) =>
    'data' in part ? { ...part, type: 'file', data: { type: 'data', data: part.data } } : part,
  );
  return { ...output, value };
}
