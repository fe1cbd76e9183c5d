import { readFileSync } from 'node:fs';
import { marked } from 'marked';

export type Framework = 'React' | 'Angular';

/** One thing that the tutorial tells its reader to do. */
export type Instruction =
  | { readonly command: string }
  | { readonly file: string; readonly text: string }
  | { readonly file: string; readonly diff: string };

/** A paragraph that names frameworks in bold is for those alone, each from its name on. */
function partFor(framework: Framework, paragraph: string): string | undefined {
  if (!/\*\*(React|Angular)\*\*/.test(paragraph)) return paragraph;
  return paragraph.split(`**${framework}**`)[1];
}

/** The instructions under each numbered heading. A block's file is the first that its paragraph names. */
export function readSteps(framework: Framework, page: string): Instruction[][] {
  const steps: Instruction[][] = [];
  let lead: string | undefined;
  for (const token of marked.lexer(page)) {
    if (token.type === 'heading' && /^\d+\./.test(token.text)) steps.push([]);
    if (token.type === 'paragraph') lead = partFor(framework, token.text);
    if (token.type !== 'code' || lead === undefined) continue;
    const { lang, text } = token as { lang: string; text: string };
    const file = /`([\w/-]+(?:\.\w+)+)`/.exec(lead)?.[1];
    if (lang === 'sh') steps.at(-1)!.push(...text.split('\n').map((command) => ({ command })));
    else if (!file) throw new Error(`This paragraph of the tutorial names no file: ${lead}`);
    else steps.at(-1)!.push(lang === 'diff' ? { file, diff: text } : { file, text: `${text}\n` });
  }
  return steps;
}

/** A file's text after a diff whose hunks have no line numbers, so each must fit in exactly one place. */
export function patched(path: string, diff: string): string {
  return diff.split('\n@@\n').reduce(
    (text, hunk) => {
      const without = (sign: string) =>
        hunk
          .split('\n')
          .filter((line) => !line.startsWith(sign))
          .map((line) => line.slice(1))
          .join('\n');
      const around = text.split(without('+'));
      if (around.length !== 2) throw new Error(`This fits ${around.length - 1} places in ${path}:\n${hunk}`);
      return around.join(without('-'));
    },
    readFileSync(path, 'utf8'),
  );
}
