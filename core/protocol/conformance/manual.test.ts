import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

const read = (path: string) => readFileSync(new URL(path, import.meta.url), 'utf8');
const captured = (text: string, pattern: RegExp) => [...text.matchAll(pattern)].map(([, first]) => first!);

const page = read('../../../docs/conformance.md');
const sources = readdirSync(new URL('.', import.meta.url))
  .map(read)
  .join('\n');
const conforming = captured(sources, /^conforms\(\s*'(.+?)'/gm);
const departing = captured(sources, /^departs\(\s*'(.+?)'/gm);

test('the manual lists the streams that are tested as departures, and no others', () => {
  const listed = captured(page, /`([a-z]+(?:-[a-z\d]+){2,})`/g);
  expect(listed.sort()).toEqual(departing.toSorted());
});

test('the manual counts the streams that are tested, each once', () => {
  const streams = new Set([...conforming, ...departing]).size;
  expect(streams).toBe(conforming.length + departing.length);
  expect(page).toContain(`has ${streams} streams`);
  expect(page).toContain(`${conforming.length} end as the suite expects, and ${departing.length} do not`);
});
