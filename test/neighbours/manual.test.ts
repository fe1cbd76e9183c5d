import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { isPython, pathIn } from './harness/environment.js';
import { FRAMEWORKS, MANUAL } from './scenario/table.js';

const read = (folder: string, name: string): string => readFileSync(pathIn(folder, name), 'utf8');

function adapterVersionOf(folder: string): string {
  if (isPython(folder))
    return /^(?:ag-ui-(?!protocol|a2ui)\S+|agent-framework-ag-ui|pydantic-ai-slim)==(\S+)/m.exec(
      read(folder, 'requirements.txt'),
    )![1]!;
  return /"@ag-ui\/(?:langgraph|mastra)": "(.+?)"/.exec(read(folder, 'package.json'))![1]!;
}

test.each(Object.entries(FRAMEWORKS))('the recipe for %s is the code that is tested', (name, folder) => {
  const section = MANUAL.split(/^##+ /m).find((each) => each.startsWith(`${name}\n`));
  expect(section).toContain(read(folder, isPython(folder) ? 'agent.py' : 'agent.js'));
  expect(section).toContain(adapterVersionOf(folder));
});
