import { dirname, relative, resolve, sep } from 'node:path';

const root = resolve(import.meta.dirname, '..');

/** The file or folder, just inside a top-level folder, that holds a path. */
const placeOf = (path) => relative(root, path).split(sep)[1].replace(/\..*/, '');

/** An ESLint rule: inside a top-level folder, imports stay in their layer or run down the given list of layers. */
export const importLayers = {
  meta: { type: 'problem', schema: [{ type: 'array', items: { type: 'array', items: { type: 'string' } } }] },
  create(context) {
    const layerOf = (place) => context.options[0].findIndex((layer) => layer.includes(place));
    const own = placeOf(context.filename);

    function check({ source }) {
      if (typeof source?.value !== 'string' || !source.value.startsWith('.')) return;
      const other = placeOf(resolve(dirname(context.filename), source.value));
      if (layerOf(other) < layerOf(own))
        context.report({ node: source, message: `${own} is below ${other}, and may not import it.` });
    }

    return {
      Program: (node) =>
        layerOf(own) < 0 && context.report({ node, message: `Give ${own} a layer in eslint.config.js.` }),
      'ImportDeclaration, ImportExpression, ExportAllDeclaration, ExportNamedDeclaration': check,
    };
  },
};
