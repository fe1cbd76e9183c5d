import { expect, test } from 'vitest';
import { parseCutOff } from './cut-off.js';

test.each([
  ['{"room":"hall","level":20}', { room: 'hall', level: 20 }],
  ['{"room":"ha', { room: 'ha' }],
  ['{"rooms":["hall",{"name":"kit\\u00', { rooms: ['hall', { name: 'kit' }] }],
  ['{"room":"hall","le', { room: 'hall' }],
  ['{"level":Inf', {}],
  ['', undefined],
  ['Sorry', undefined],
])('reads %j', (text, value) => {
  expect(parseCutOff(text)).toEqual(value);
});

test('survives nesting that is too deep for its parser', () => {
  expect(parseCutOff(`{"a":${'['.repeat(200_000)}`)).toHaveProperty('a');
});
