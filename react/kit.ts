import { createElement, useContext, useMemo, useRef, useState, type ReactNode } from 'react';
import type { JsonParserOptions, ParsedJson } from 'heddle';
import {
  compilePrompt,
  createCatalog,
  createJsonFeed,
  createTreeFeed,
  isShallowEqual,
  type Catalog,
  type Kit,
} from '#binding';
import type { ExposedComponent, View } from './components.js';
import { ClientContext } from './provider.js';
import { Tree } from './tree.js';

/**
 * Parses a JSON text as it grows, reading each character once. It needs no provider.
 *
 * @example
 * const { value, isComplete } = useJsonParser(text, { schema: z.object({ title: z.string() }) });
 */
export function useJsonParser<Value = unknown>(
  text: string | undefined,
  options: JsonParserOptions<Value> = {},
): ParsedJson<Value> {
  const [feed] = useState(createJsonFeed<Value>);
  return feed(text ?? '', options);
}

/** What `useUiKit` gives: a set of components, described for a model and ready to draw its reply. */
export interface UiKit extends Kit<View> {
  /** Draws a reply from its whole text so far. `done` says that no more follows. */
  readonly render: (text: string | undefined, options?: { readonly done?: boolean }) => ReactNode;
}

function Reply({ catalog, text, done }: { catalog: Catalog<View>; text: string; done: boolean }): ReactNode {
  const settings = useContext(ClientContext)?.settings;
  const feed = useMemo(() => createTreeFeed<View>(settings), [settings]);
  return createElement(Tree, feed(catalog, text, done));
}

function createKit(components: readonly ExposedComponent[]): UiKit {
  const catalog = createCatalog(components);
  return {
    components,
    schema: catalog.schema,
    compilePrompt: (system) => compilePrompt(system, catalog),
    render: (text = '', { done = false } = {}) => createElement(Reply, { catalog, text, done }),
  };
}

/**
 * Draws component trees from any streaming text. It needs no provider.
 *
 * @example
 * const kit = useUiKit({ components: [card, metric] });
 * return kit.render(text, { done });
 */
export function useUiKit({ components }: { readonly components: readonly ExposedComponent[] }): UiKit {
  const kit = useRef<UiKit>(undefined);
  if (!kit.current || !isShallowEqual(kit.current.components, components))
    kit.current = createKit(components);
  return kit.current;
}
