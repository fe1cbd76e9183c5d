import { dirname, relative, resolve, sep } from 'node:path';

const root = resolve(import.meta.dirname, '..');
const folderOf = (path) => relative(root, path).split(sep)[0];

/** An ESLint rule: a file imports its own top-level folder by path, and only the listed packages by name. */
export const importBoundaries = {
  meta: { type: 'problem', schema: [{ type: 'array', items: { type: 'string' } }] },
  create(context) {
    const folder = folderOf(context.filename);
    const allowed = new RegExp(`^(${context.options[0].join('|')})$`);

    function check({ source }) {
      const name = source?.value;
      if (typeof name !== 'string') return;
      if (!name.startsWith('.')) {
        if (!allowed.test(name))
          context.report({ node: source, message: `${folder}/ may not import ${name}.` });
      } else if (folderOf(resolve(dirname(context.filename), name)) !== folder) {
        context.report({
          node: source,
          message: `Leave ${folder}/ through an entry such as heddle or #binding.`,
        });
      }
    }

    return { 'ImportDeclaration, ImportExpression, ExportAllDeclaration, ExportNamedDeclaration': check };
  },
};
