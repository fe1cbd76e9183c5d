import { anyVendor, type Vendor } from './vendor.js';

export const google: Vendor = {
  ...anyVendor,
  lacksOpenObjects: true,
  takesToolMedia: true,
  takesUserAfterTool: true,
  // Gemini's dialect of JSON Schema has no references.
  takesSchema: (schema, hasTools) => !hasTools && !JSON.stringify(schema).includes('"$ref"'),
};
