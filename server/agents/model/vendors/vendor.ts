import type { ProviderMetadata } from 'ai';
import type { MessageFile } from 'heddle';
import type { Concessions } from '../provider-data.js';

/** What a thread asks of the provider, beyond the agent's own settings. */
export interface ThreadNeeds {
  /** Where the provider is running this turn's code. */
  readonly container: string | undefined;
  /** The provider has refused this history, and must be told to put up with it. */
  readonly tolerant: boolean | undefined;
}

/** The rules of one provider's API. No other file asks whose API it is. */
export interface Vendor {
  /** The API holds a model to any strict schema, of a tool or of the reply. */
  readonly enforcesSchemas: boolean;
  /** The ids that it accepts for calls that another model made. */
  readonly callIds: RegExp;
  /** The ids of the calls that it runs itself. */
  readonly hostedCallIds?: RegExp;
  /** A tool's result may hold images and files. */
  readonly takesToolMedia: boolean;
  /** A user's message may come directly after a tool's result. */
  readonly takesUserAfterTool: boolean;
  /** Its schemas cannot say that an object has members beside those that they list. */
  readonly lacksOpenObjects?: boolean;
  /** Each block of text is a message, and not a stretch of one. */
  readonly keepsTextsApart?: boolean;
  /** The finish reasons of a turn that the model wants back, to go on with it. */
  readonly pauses?: readonly string[];

  /** Whether a response schema may go in the API's own field for one. */
  takesSchema(schema: object, hasTools: boolean): boolean;
  /** Whether a block of text is the provider's note to itself. */
  isAside?(metadata: ProviderMetadata | undefined): boolean;
  containerOf?(metadata: ProviderMetadata | undefined): string | undefined;
  /** The file that one of its own tools made. */
  fileOf?(toolId: string, output: unknown): MessageFile | undefined;
  /** What ties a call to the provider's request to approve it. */
  approvalOptions?(approvalId: string): ProviderMetadata;
  /** The provider options that meet a thread's needs, to be laid over those `given`. */
  optionsFor?(needs: ThreadNeeds, given: ProviderMetadata): ProviderMetadata;
  /** Whether to answer a refusal of earlier replies by asking for tolerance, by sending them plain, or both. */
  remedyFor?(words: string, made: Concessions, given: ProviderMetadata): 'tolerant' | 'both' | undefined;
}

/** What is safe with any API, and with the many that imitate OpenAI's chat completions. */
export const anyVendor: Vendor = {
  enforcesSchemas: false,
  callIds: /^[\w-]{1,40}$/,
  takesToolMedia: false,
  takesUserAfterTool: false,
  // JSON mode is refused beside tools, or its grammar leaves the model no way to call one.
  takesSchema: (_, hasTools) => !hasTools,
};
