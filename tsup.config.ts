// `npm run build` runs these, and then the compilers that write the declarations and angular/.
import { defineConfig, type Options } from 'tsup';
import { fetchLibraries } from './scripts/build/fetch-libraries.js';
import {
  asciiOnly,
  chardetForBrowsers,
  cssAsText,
  keepModules,
  lazyParts,
  lexerOnly,
  nativeAsync,
} from './scripts/build/plugins.js';
import { splitEmbed } from './scripts/build/split-embed.js';

const shared: Options = { target: 'es2022', splitting: false, silent: true };

/** One file for each module, which lets an app's bundler drop and split the most. */
export const modules: Options = {
  ...shared,
  entry: ['{core,vanilla,react,server}/**/*.{ts,tsx}', '!**/*.{test,test-d,d}.{ts,tsx}'],
  format: 'esm',
  removeNodeProtocol: false,
  // The first two are CommonJS, of which the Angular CLI would warn. The last is Temml's stylesheet.
  noExternal: ['partial-json', 'chardet', /\.css\?raw$/],
  esbuildPlugins: [cssAsText, chardetForBrowsers, keepModules('partial-json', 'chardet')],
};

const scriptTag: Options = {
  ...shared,
  platform: 'browser',
  minify: true,
  noExternal: [/./],
  // RxJS's default build is for ES5, and heavier.
  esbuildOptions: (options) => void (options.conditions = ['es2015']),
};

/** dist/heddle.global.js, with everything in it but vanilla/libraries/, A2UI and MCP Apps. */
export const global: Options = {
  ...scriptTag,
  entry: { heddle: 'vanilla/embed/global.ts' },
  format: 'iife',
  esbuildPlugins: [cssAsText, lexerOnly, nativeAsync, fetchLibraries, asciiOnly],
};

/** dist/embed.js, which a runtime serves, and the parts that it fetches from dist/embed/. */
export const embed: Options = {
  ...scriptTag,
  entry: { embed: 'vanilla/embed/embed.ts' },
  format: 'esm',
  splitting: true,
  esbuildPlugins: [cssAsText, lazyParts, lexerOnly, nativeAsync, splitEmbed, asciiOnly],
};

export default defineConfig([modules, global, embed]);
