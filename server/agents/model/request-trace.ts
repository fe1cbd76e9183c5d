import type { Attributes } from '@opentelemetry/api';
import { Traced } from '../../support/tracing.js';
import type { Ending } from './request.js';
import type { Target } from './vendors/target.js';

/** The providers that the conventions name otherwise than the AI SDK does. */
const PROVIDER_NAMES: Record<string, string | undefined> = {
  'amazon-bedrock': 'aws.bedrock',
  azure: 'azure.ai.openai',
  google: 'gcp.gen_ai',
  mistral: 'mistral_ai',
  xai: 'x_ai',
};

export function traceRequest({ model, api }: Target, threadId: string): Traced {
  const modelId = typeof model === 'string' ? model : model.modelId;
  const maker = api.split('.')[0]!;
  return new Traced('chat', modelId, {
    'gen_ai.provider.name': PROVIDER_NAMES[maker] ?? maker,
    'gen_ai.request.model': modelId,
    'gen_ai.conversation.id': threadId,
  });
}

export const attributesOf = ({ response, finishReason, usage }: Ending): Attributes => ({
  'gen_ai.response.id': response.id,
  'gen_ai.response.model': response.modelId,
  'gen_ai.response.finish_reasons': [finishReason],
  'gen_ai.usage.input_tokens': usage.inputTokens,
  'gen_ai.usage.output_tokens': usage.outputTokens,
});
