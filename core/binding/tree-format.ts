import type { Format } from '../completion/completion.js';
import { TEXT_FORMAT } from '../completion/text.js';
import type { Kit } from './trees.js';

/** Asks for a tree of a kit's components. The value is its text, which the kit draws. */
export const treeFormat = ({ components, schema, compilePrompt }: Kit): Format<string> => ({
  ...TEXT_FORMAT,
  responseSchema: () => (components.length ? schema : undefined),
  compilePrompt,
});
