import type { Coloured } from '../libraries/colours.js';
import { branch, continues, mountOn, patch, styled, type Branch, type Tree } from './tree.js';

/** Code is laid out in runs of this many lines, so that a new line costs the browser only the last run. */
const RUN_LINES = 32;

type Colour = (code: string) => readonly Coloured[] | undefined;

interface Line {
  readonly trees: Tree[];
  /** Where the next begins. */
  end: number;
  /** It ends within a string or a comment, so the next cannot be coloured without it. */
  isOpen?: boolean;
}

function linesOf(runs: readonly Coloured[], offset: number): Line[] {
  const lines: Line[] = [{ trees: [], end: offset }];
  for (const [run, colour] of runs) {
    for (const text of run.includes('\n') ? run.split(/(?<=\n)/) : [run]) {
      const line = lines.at(-1)!;
      if (colour && text.trim()) line.trees.push(styled([text], `color: ${colour}`));
      else if (text) line.trees.push(typeof line.trees.at(-1) === 'string' ? line.trees.pop() + text : text);
      line.end += text.length;
      if (!text.endsWith('\n')) continue;
      line.isOpen = !!colour && !/^\s*(#|\/\/|--)[^\n]*\n$/.test(run);
      lines.push({ trees: [], end: line.end });
    }
  }
  return lines;
}

/** Gives the function that draws code in an element. While the code grows, only its last lines are read again. */
export function createLines(element: HTMLElement): (code: string, colour: Colour, isAfresh: boolean) => void {
  const root = mountOn(element);
  const lines: Branch[] = [];
  let finished = { text: '', count: 0 };

  return (code, colour, isAfresh) => {
    if (isAfresh || !continues(code, finished.text)) finished = { text: '', count: 0 };
    const kept = Math.floor(finished.count / RUN_LINES);
    const rest = code.slice(finished.text.length);
    const added = linesOf(colour(rest) ?? [[rest]], finished.text.length);
    lines.length = finished.count;
    for (const line of added) {
      lines.push(branch('span', line.trees));
      if (line !== added.at(-1) && (!line.isOpen || lines.length - finished.count >= RUN_LINES))
        finished = { text: code.slice(0, line.end), count: lines.length };
    }
    const runs: Tree[] = [{ count: kept, lean: 0 }];
    for (let start = kept * RUN_LINES; start < lines.length; start += RUN_LINES)
      runs.push(styled(lines.slice(start, start + RUN_LINES), 'display: block'));
    patch(root, runs);
  };
}
