import { createAnthropic } from '@ai-sdk/anthropic';
import { createOpenAI } from '@ai-sdk/openai';
import { createOpenAICompatible } from '@ai-sdk/openai-compatible';
import { HeddleError } from 'heddle';
import type { Model } from '../scripted/turn.js';

/** The model that the environment asks for, if any. */
export function realModel(env: Readonly<Record<string, string | undefined>>): Model | undefined {
  const name = env.MODEL;
  if (env.MODEL_BASE_URL) {
    if (!URL.canParse(env.MODEL_BASE_URL))
      throw new HeddleError('invalid', 'MODEL_BASE_URL must be a URL, such as http://localhost:11434/v1.');
    if (!name) throw new HeddleError('invalid', 'MODEL_BASE_URL needs MODEL, the name of the model to use.');
    return createOpenAICompatible({
      name: 'compatible',
      baseURL: env.MODEL_BASE_URL,
      apiKey: env.MODEL_API_KEY,
      supportsStructuredOutputs: true,
      includeUsage: true,
    })(name);
  }
  if (env.OPENAI_API_KEY) {
    const openai = createOpenAI({ apiKey: env.OPENAI_API_KEY, baseURL: env.OPENAI_BASE_URL });
    return openai.chat(name || 'gpt-5-mini');
  }
  if (env.ANTHROPIC_API_KEY) {
    const anthropic = createAnthropic({ apiKey: env.ANTHROPIC_API_KEY, baseURL: env.ANTHROPIC_BASE_URL });
    return anthropic(name || 'claude-sonnet-4-5');
  }
  return undefined;
}
