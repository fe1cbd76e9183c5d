import type { ProviderMetadata } from 'ai';
import * as z from 'zod';
import { isRecord, tryParse } from '#basics';

// What a thread keeps so that each request can repeat the one before it, and then add to it. It is stored as the
// `encryptedValue` of messages and calls. A browser can write that, so none of it may unlock anything.

const providerOptions = z
  .custom<ProviderMetadata>((value) => isRecord(value) && Object.values(value).every(isRecord))
  .optional();

const piece = z.discriminatedUnion('type', [
  /** The next stretch of the message's own text. */
  z.object({ type: z.literal('text'), length: z.number(), providerOptions }),
  z.object({ type: z.literal('call'), id: z.string() }),
  /** The result of a call that the provider ran, perhaps one from an earlier response. */
  z.object({ type: z.literal('result'), id: z.string(), providerOptions }),
  /** The message's own file. */
  z.object({ type: z.literal('file'), providerOptions }),
  // The rest is for the provider alone.
  z.object({ type: z.literal('aside'), text: z.string(), providerOptions }),
  z.object({ type: z.literal('custom'), kind: z.string(), providerOptions }),
  z.object({ type: z.literal('reasoning-file'), data: z.string(), mediaType: z.string(), providerOptions }),
]);

const briefing = z
  .object({
    /** Entries that are new, or that replace those with the same description. */
    context: z.array(z.object({ description: z.string(), value: z.string() })),
    /** The descriptions of entries that are gone. */
    withdrawn: z.array(z.string()),
    state: z.unknown(),
    statePatch: z.array(z.unknown()),
  })
  .partial();

const concessions = z
  .object({
    /** The id of the first message that is sent. */
    from: z.string(),
    /** By message id, the most characters that are sent. */
    clipped: z.record(z.string(), z.number()),
    /** The attachments that go as a note. */
    refused: z.array(z.string()),
    /** Replies up to the one with this id go without the provider's own data. */
    plainThrough: z.string(),
    tolerant: z.boolean(),
    /** The response schema goes only as an instruction. */
    schemaAsText: z.boolean(),
  })
  .partial();

const providerData = z
  .object({
    /** The API that the provider's own data came from. */
    api: z.string(),
    /** What the provider wants back with a message or a call, such as a signature. */
    providerOptions,

    /** The provider ran this call itself, as with its web search. */
    providerExecuted: z.literal(true),
    /** The provider asked for approval of this call, under this id. */
    approvalId: z.string(),
    /** The model that gave this call an id which others may refuse. */
    namedBy: z.string(),

    /** The message's parts in their order, unless they are just its text and then its calls. */
    pieces: z.array(piece),
    /** The message came in the same response as the calls before it. */
    continues: z.literal(true),
    /** Nobody had spoken, and the model was given a cue just before this message. */
    cued: z.literal(true),
    /** What the user did on an A2UI surface just before this message, as JSON. */
    action: z.string(),
    container: z.string(),
    /** What the model was told just before this message. */
    briefing,
    /** What it took to get this message from the model named. */
    conceded: z.object({ to: z.string(), concessions }),
  })
  .partial();

/** One part of a response, as the provider sent it. */
export type Piece = z.infer<typeof piece>;
/** A change in the app's context or the shared state. */
export type Briefing = z.infer<typeof briefing>;
/** How a thread's requests differ from the thread, because a provider refused them as they were. */
export type Concessions = z.infer<typeof concessions>;
export type ProviderData = z.infer<typeof providerData>;

export function packProviderData(api: string, data: ProviderData): string | undefined {
  return Object.values(data).some(Boolean) ? JSON.stringify({ api, ...data }) : undefined;
}

/** A value that some other backend wrote reads as empty. */
export function providerDataOf({ encryptedValue }: { id: string; encryptedValue?: string }): ProviderData {
  return (encryptedValue && providerData.safeParse(tryParse(encryptedValue)).data) || {};
}

/** Metadata comes in pieces: an id at the start of a block, say, and a signature at its end. */
export function mergeMetadata(
  known: ProviderMetadata | undefined,
  more: ProviderMetadata | undefined,
): ProviderMetadata | undefined {
  const merged = Object.entries(more ?? {})
    .filter(([, values]) => Object.keys(values).length)
    .map(([provider, values]) => [provider, { ...known?.[provider], ...values }]);
  return merged.length ? { ...known, ...Object.fromEntries(merged) } : known;
}
