import type { ProviderMetadata } from 'ai';
import { isRecord } from '#basics';
import { resolveReference } from '#schema';
import { anyVendor, type Vendor } from './vendor.js';

const MOST_UNIONS = 16;

export const anthropic: Vendor = {
  ...anyVendor,
  callIds: /^[\w-]{1,64}$/,
  hostedCallIds: /^(srv|mcp)toolu_/,
  takesToolMedia: true,
  takesUserAfterTool: true,
  pauses: ['pause_turn', 'compaction'],

  takesSchema(schema) {
    // Strict form makes a union of each optional member, so this limit is soon reached.
    const unions = JSON.stringify(schema).match(/"(anyOf|type)":\[/g)?.length ?? 0;
    return unions <= MOST_UNIONS && !isRecursive(schema);
  },

  isAside: (metadata) => metadata?.anthropic?.type === 'compaction',

  containerOf(metadata) {
    const { id } = recordOf(metadata?.anthropic?.container);
    return typeof id === 'string' ? id : undefined;
  },

  optionsFor({ container, tolerant }, given) {
    const blockBinding = { prefixMismatchBehavior: 'drop_block' };
    const options = {
      ...(container && { container: { ...recordOf(given.anthropic?.container), id: container } }),
      ...(tolerant && canDropBlocks(given) && { thinking: { ...thinkingOf(given), blockBinding } }),
    };
    return { anthropic: options } as ProviderMetadata;
  },

  // Each thinking block is bound to all that came before it. The API can drop just those that no longer fit.
  remedyFor: (words, { tolerant }, given) =>
    !tolerant && canDropBlocks(given) && /bound to a different/i.test(words) ? 'tolerant' : undefined,
};

const recordOf = (value: unknown): Record<string, unknown> => (isRecord(value) ? value : {});

const thinkingOf = (given: ProviderMetadata): Record<string, unknown> => recordOf(given.anthropic?.thinking);

function canDropBlocks(given: ProviderMetadata): boolean {
  const { type = 'adaptive', blockBinding } = thinkingOf(given);
  return type === 'adaptive' && !blockBinding;
}

/** Whether some part of a schema holds itself, as a component that may have its own kind as a child does. */
function isRecursive(root: object): boolean {
  const entered = new Set<object>();
  const cleared = new Set<object>();
  function loops(node: unknown): boolean {
    if (!node || typeof node !== 'object' || cleared.has(node)) return false;
    if (entered.has(node)) return true;
    entered.add(node);
    const found = Object.entries(node).some(([key, value]) =>
      loops(key === '$ref' && typeof value === 'string' ? resolveReference(root as never, value) : value),
    );
    cleared.add(node);
    return found;
  }
  return loops(root);
}
