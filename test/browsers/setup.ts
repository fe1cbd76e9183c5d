import { beforeAll, beforeEach, expect, type RunnerTask } from 'vitest';
import { engine } from './launch.js';
import { SKIPPED, type Skip } from './skipped.js';

const skipsOf = (file: string): Skip[] =>
  SKIPPED.filter((skip) => skip.engine === engine && skip.file === file);

const namesIn = (task: RunnerTask): string[] => ('tasks' in task ? task.tasks.flatMap(namesIn) : [task.name]);

// eslint-disable-next-line no-empty-pattern -- Vitest reads the fixtures that a hook needs from this pattern.
beforeAll(({}, { file }) => {
  const stale = skipsOf(file.name).filter(({ test }) => !namesIn(file).includes(test));
  expect(stale, 'skipped.ts names tests that are gone').toEqual([]);
});

beforeEach(({ task, skip }) => {
  const entry = skipsOf(task.file.name).find(({ test }) => test === task.name);
  if (entry) skip(entry.reason);
});
