// `#schema`: tools and the schemas of their arguments.
export * from '../schema/json-schema.js';
export * from '../schema/schema.js';
export * from '../schema/strict.js';
export * from '../schema/validate.js';
export * from '../tools/tool.js';
