import type { ProviderMetadata } from 'ai';
import { isRecord, tryParse } from '#core';

/** What a provider wants back with a message or a call, such as a signature. Kept as its `encryptedValue`. */
export interface ProviderData {
  readonly providerOptions?: ProviderMetadata;
  /** The provider ran this call itself, as with its web search. */
  readonly providerExecuted?: true;
}

export const packProviderData = (data: ProviderData): string | undefined =>
  data.providerExecuted || Object.keys(data.providerOptions ?? {}).length ? JSON.stringify(data) : undefined;

/** A value that some other backend wrote reads as empty. */
export function unpackProviderData(encryptedValue = ''): ProviderData {
  const data = tryParse(encryptedValue);
  if (!isRecord(data)) return {};
  const { providerOptions, providerExecuted } = data;
  return {
    ...(isMetadata(providerOptions) && { providerOptions }),
    ...(providerExecuted === true && { providerExecuted }),
  };
}

const isMetadata = (value: unknown): value is ProviderMetadata =>
  isRecord(value) && Object.values(value).every(isRecord);

/** Metadata comes in pieces: an id at the start of a block, say, and a signature at its end. */
export function mergeMetadata(known: ProviderMetadata = {}, more: ProviderMetadata = {}): ProviderMetadata {
  const merged = Object.entries(more).map(([provider, values]) => [
    provider,
    { ...known[provider], ...values },
  ]);
  return { ...known, ...Object.fromEntries(merged) };
}
