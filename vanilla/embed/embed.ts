// The entry of a runtime's /embed.js. It offers all that `heddle/vanilla` does, and fetches the heavy parts on need.
import { mountLazyGeneratedUi } from '../activities/built-in.js';
import * as light from '../exports/elements.js';
import type * as Vanilla from '../index.js';
import { createLazyMarkdown } from '../markdown/lazy.js';
import { install } from './install.js';
import { lazyJsonSchema } from './schemas/json-schema.js';

install({
  ...light,
  createMarkdown: createLazyMarkdown,
  jsonSchema: lazyJsonSchema,
  mountGeneratedUi: mountLazyGeneratedUi,
} satisfies typeof Vanilla);
