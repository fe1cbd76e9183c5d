import { isRecord } from '#basics';
import { anyVendor, type Vendor } from './vendor.js';

/** How the base64 of each format begins. */
const IMAGE_TYPES = { '/9j/': 'image/jpeg', UklG: 'image/webp' } as Record<string, string | undefined>;

export const openAiChat: Vendor = {
  ...anyVendor,
  enforcesSchemas: true,
  takesUserAfterTool: true,
  takesSchema: () => true,
};

export const openAiResponses: Vendor = {
  ...openAiChat,
  callIds: /^[\w-]{1,64}$/,
  hostedCallIds: /^(ws|fs|ci|ig|mcp)_/,
  takesToolMedia: true,
  keepsTextsApart: true,

  fileOf(toolId, output) {
    if (toolId !== 'openai.image_generation' || !isRecord(output) || typeof output.result !== 'string')
      return;
    const mediaType = IMAGE_TYPES[output.result.slice(0, 4)] ?? 'image/png';
    return { mediaType, url: `data:${mediaType};base64,${output.result}` };
  },

  approvalOptions: (approvalRequestId) => ({ openai: { approvalRequestId } }),

  optionsFor: ({ tolerant }, given) =>
    // Azure's package reads the options under `openai` only if there are none under its own name.
    tolerant ? { [given.azure ? 'azure' : 'openai']: { store: false } } : {},

  // Items that are gone once have expired. If newer ones are gone too, the account keeps none.
  remedyFor: (words, { plainThrough }) =>
    plainThrough && /not found|persisted/i.test(words) ? 'both' : undefined,
};
