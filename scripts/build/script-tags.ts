// Builds only what a script tag loads, for the demo and the tests, which run the rest from its sources.
import { build } from 'tsup';
import { embed, global } from '../../tsup.config.js';

export default async function buildScriptTags(): Promise<void> {
  await Promise.all([embed, global].map((options) => build({ ...options, config: false })));
}
