import { HeddleError } from 'heddle';
import { tryParse } from '#basics';
import { ANY_ARGUMENTS, type LooseTool } from '../toolbox.js';
import type { Vendor } from '../vendors/vendor.js';
import type { Catalog } from './catalog.js';
import { faultsOf } from './check.js';

const MOST_FAULTS = 10;

const PARAMETERS = {
  type: 'object',
  properties: {
    surfaceId: { type: 'string', description: 'A new name for this interface' },
    components: {
      type: 'array',
      items: {
        type: 'object',
        properties: { id: { type: 'string' }, component: { type: 'string' } },
        required: ['id', 'component'],
        additionalProperties: true,
      },
    },
    data: { type: 'object', description: 'The values that bindings read', additionalProperties: true },
  },
  required: ['surfaceId', 'components'],
};

const PARAMETERS_AS_TEXT = {
  ...PARAMETERS,
  properties: {
    ...PARAMETERS.properties,
    components: { type: 'string', description: 'The array of components, as JSON' },
    data: { type: 'string', description: 'The object of values that bindings read, as JSON' },
  },
};

const parsed = (value: unknown): unknown =>
  typeof value === 'string' && value ? (tryParse(value) ?? value) : value || undefined;

/** Any model may send the two large arguments as JSON text. */
export function readArguments(args: unknown): Record<string, unknown> {
  const { surfaceId, components, data } = args as Record<string, unknown>;
  return { surfaceId, components: parsed(components), data: parsed(data) };
}

/** It only checks. What is drawn follows from the call's events. */
export const renderTool = (catalog: Catalog, vendor: Vendor): LooseTool => ({
  description: 'Shows the user an interface, made of A2UI components.',
  parameters: vendor.lacksOpenObjects ? PARAMETERS_AS_TEXT : PARAMETERS,
  server: {
    schema: ANY_ARGUMENTS,
    needsApproval: () => false,
    async run(args) {
      const faults = faultsOf(readArguments(args), catalog).slice(0, MOST_FAULTS);
      if (faults.length) throw new HeddleError('invalid', `The interface was not drawn. ${faults.join(' ')}`);
      return JSON.stringify({ status: 'rendered' });
    },
  },
});
