import ts from 'typescript';
import { isFactory, isPrivate } from './read.js';

/** A declaration as text, with no `export` or `declare`, and none of its private members or those that `omits` picks. */
export function print(statement, { hasComments = false, omits = () => false } = {}) {
  const shown = ts.isClassDeclaration(statement)
    ? ts.factory.updateClassDeclaration(
        statement,
        statement.modifiers,
        statement.name,
        statement.typeParameters,
        statement.heritageClauses,
        statement.members.filter((member) => !isPrivate(member) && !isFactory(member) && !omits(member)),
      )
    : statement;
  return (
    ts
      .createPrinter({ removeComments: !hasComments, newLine: ts.NewLineKind.LineFeed })
      .printNode(ts.EmitHint.Unspecified, shown, statement.getSourceFile())
      // The comments of its members stay, and its own does not.
      .replace(/^(\/\*[^]*?\*\/\s*)*(export )?(declare )?/, '')
      .replace(/import\("[^"]*"\)\./g, '')
      .replace(/^ +/gm, (indent) => indent.slice(Math.floor(indent.length / 2)))
  );
}
