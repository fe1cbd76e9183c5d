import type { LanguageModel } from 'ai';
import { anthropic } from './anthropic.js';
import { google } from './google.js';
import { mistral, MISTRAL_MODELS } from './mistral.js';
import { openAiChat, openAiResponses } from './openai.js';
import { anyVendor, type Vendor } from './vendor.js';

/** Whether the provider fetches a given URL itself. */
export type OpensUrl = (url: string, mediaType: string) => boolean;

/** The model that a run asks, and the rules of its API. */
export interface Target {
  readonly model: LanguageModel;
  /** The API, such as `openai.responses`. What one API hands out means nothing to another. */
  readonly api: string;
  /** The API and the model. */
  readonly name: string;
  readonly vendor: Vendor;
  readonly opensUrl: OpensUrl;
}

export async function targetOf(model: LanguageModel): Promise<Target> {
  const { provider, modelId } = typeof model === 'string' ? { provider: 'gateway', modelId: model } : model;
  const api = provider === 'gateway' ? `${modelId.split('/')[0]}.gateway` : provider;
  const vendor = vendorOf(api, modelId);
  const lacksSchemas = typeof model !== 'string' && Reflect.get(model, 'supportsStructuredOutputs') === false;
  return {
    model,
    api,
    name: `${api} ${modelId}`,
    vendor: lacksSchemas && !vendor.enforcesSchemas ? { ...vendor, takesSchema: () => false } : vendor,
    opensUrl: await urlSupportOf(model),
  };
}

function vendorOf(api: string, modelId: string): Vendor {
  const [maker, kind] = api.split('.');
  if (api.includes('anthropic')) return anthropic;
  if (maker === 'openai' || maker === 'azure') return kind === 'chat' ? openAiChat : openAiResponses;
  if (maker === 'google') return google;
  return MISTRAL_MODELS.test(`${maker} ${modelId}`) ? mistral : anyVendor;
}

async function urlSupportOf(model: LanguageModel): Promise<OpensUrl> {
  if (typeof model === 'string') return () => true;
  const supported = Object.entries(await model.supportedUrls);
  return (url, mediaType) =>
    supported.some(
      ([types, patterns]) =>
        mediaType.startsWith(types.replace(/\*.*/, '')) && patterns.some((pattern) => pattern.test(url)),
    );
}
