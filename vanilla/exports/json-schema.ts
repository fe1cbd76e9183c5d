export { jsonSchema } from '../embed/schemas/eager.js';
export type { JsonSchema } from '../embed/schemas/json-schema.js';
