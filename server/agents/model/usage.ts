import type { LanguageModel, LanguageModelUsage } from 'ai';
import type { TokenUsage } from 'heddle';

/** The run's usage, with one more request counted. What the provider does not report stays absent. */
export function addUsage(
  total: TokenUsage | undefined,
  model: LanguageModel,
  usage: LanguageModelUsage,
): TokenUsage {
  const counts = {
    inputTokens: usage.inputTokens,
    outputTokens: usage.outputTokens,
    totalTokens: usage.totalTokens,
    reasoningTokens: usage.outputTokenDetails.reasoningTokens,
    cachedInputTokens: usage.inputTokenDetails.cacheReadTokens,
    cacheWriteInputTokens: usage.inputTokenDetails.cacheWriteTokens,
  };
  const sum: TokenUsage = {
    ...(typeof model === 'string' ? { model } : { provider: model.provider, model: model.modelId }),
    ...total,
  };
  for (const key of Object.keys(counts) as (keyof typeof counts)[]) {
    const count = counts[key];
    if (count !== undefined) sum[key] = (sum[key] ?? 0) + count;
  }
  return sum;
}
