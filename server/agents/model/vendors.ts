import type { LanguageModel } from 'ai';

const MOST_ANTHROPIC_UNIONS = 16;

/** Who serves a model: `openai` for `openai.chat`, and for a gateway's `openai/gpt-5` too. */
function vendorOf(model: LanguageModel): string | undefined {
  if (typeof model === 'string') return model.split('/')[0];
  if (model.provider === 'gateway') return vendorOf(model.modelId);
  return model.provider.includes('anthropic') ? 'anthropic' : model.provider.split('.')[0];
}

export const isOpenAi = (model: LanguageModel): boolean =>
  ['openai', 'azure'].includes(vendorOf(model) ?? '');

/** Whether a response schema may go in the provider's own field for one. */
export function takesResponseSchema(model: LanguageModel, schema: object, hasTools: boolean): boolean {
  if (isOpenAi(model)) return true;
  // Component trees refer to themselves, which neither Anthropic's nor Gemini's schema dialect allows.
  const json = JSON.stringify(schema);
  const hasReferences = json.includes('"$ref"');
  // Strict form makes a union of each optional member, so this limit is soon reached.
  const unions = json.match(/"(anyOf|type)":\[/g)?.length ?? 0;
  if (vendorOf(model) === 'anthropic') return !hasReferences && unions <= MOST_ANTHROPIC_UNIONS;
  // Elsewhere JSON mode is refused beside tools, or its grammar leaves the model no way to call one.
  if (hasTools) return false;
  if (vendorOf(model) === 'google') return !hasReferences;
  return typeof model === 'string' || Reflect.get(model, 'supportsStructuredOutputs') !== false;
}

/** Whether the provider fetches a given URL itself. */
export type OpensUrl = (url: string, mediaType: string) => boolean;

export async function urlSupportOf(model: LanguageModel): Promise<OpensUrl> {
  if (typeof model === 'string') return () => true;
  const supported = Object.entries(await model.supportedUrls);
  return (url, mediaType) =>
    supported.some(
      ([types, patterns]) =>
        mediaType.startsWith(types.replace(/\*.*/, '')) && patterns.some((pattern) => pattern.test(url)),
    );
}
