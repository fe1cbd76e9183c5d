import { expect } from 'vitest';
import {
  args,
  call,
  callEnd,
  conforms,
  departs,
  end,
  inRun,
  messages,
  result,
  run,
  said,
  say,
  SAYING,
  start,
  text,
  type Case,
} from '../../../test/conformance.js';

const around = (middle: object) => [start('m'), text('m', 'Fore'), middle, text('m', ' and aft'), end('m')];
const aroundTypes = (...middle: string[]) => [
  ...['TEXT_MESSAGE_START', 'TEXT_MESSAGE_CONTENT', ...middle, 'TEXT_MESSAGE_CONTENT', 'TEXT_MESSAGE_END'],
];

conforms('unknown-event-dropped', {
  stream: run(...around({ type: 'FOGHORN', blasts: 2 })),
  replies: [said('m', 'Fore and aft')],
  delivered: inRun(...aroundTypes()),
  warnings: ['FOGHORN'],
});

conforms('unknown-property-stripped', {
  stream: run(start('m'), text('m', 'Ahoy.', { loudness: 11 }), end('m')),
  replies: [said('m', 'Ahoy.')],
  delivered: inRun(...SAYING),
  warnings: ['/loudness'],
  check: ({ last }) => expect(last('TEXT_MESSAGE_CONTENT')).toEqual(text('m', 'Ahoy.')),
});

const words = ['Port', 'Starboard'].map((each) => ({ type: 'text', text: each }));
const scent = { type: 'scent', source: { type: 'data', value: 'dGFy', mimeType: 'scent/tar' } };
conforms('unknown-part-in-message-list', {
  stream: run(messages([{ id: 'u', role: 'user', content: [words[0], scent, words[1]] }])),
  replies: [{ id: 'u', role: 'user', content: words }],
  warnings: ['/messages/0/content/1'],
});

departs('malformed-known-field-fatal', {
  stream: run(...around(text('m', 7))),
  replies: [said('m', 'Fore and aft')],
  warnings: ['delta'],
});

departs('unknown-enum-value-role-fatal', {
  stream: run(start('m', { role: 'parrot' }), text('m', 'Ahoy.'), end('m')),
  replies: [said('m', 'Ahoy.')],
  warnings: ['/role'],
});

const raw = { type: 'RAW', event: { frame: [1, 2] }, source: 'radio' };
const custom = { type: 'CUSTOM', name: 'org.harbour.bell', value: { strokes: 8 } };
conforms('raw-and-custom-pass-through', {
  stream: run(...around(raw), custom),
  replies: [said('m', 'Fore and aft')],
  delivered: inRun(...aroundTypes('RAW'), 'CUSTOM'),
  check: ({ last }) => expect([last('RAW'), last('CUSTOM')]).toEqual([raw, custom]),
});

const merging = (first: object, second: object, metadata: object): Case => ({
  stream: run(start('m', { metadata: first }), text('m', 'Ahoy.', { metadata: second }), end('m')),
  replies: [said('m', 'Ahoy.')],
  check: ({ chat }) => expect(chat.snapshot.messages.at(-1)!.metadata).toEqual(metadata),
});

conforms(
  'metadata-merges-last-write-wins',
  merging(
    { ship: 'Fram', watch: 1, crew: ['Ada', 'Bo'], fix: { lat: 60 } },
    { watch: 2, crew: ['Cy'], fix: { lon: 5 } },
    { ship: 'Fram', watch: 2, crew: ['Cy'], fix: { lon: 5 } },
  ),
);

conforms(
  'open-metadata-preserved',
  merging(
    { 'org.harbour/berth': 'B4', 'org.harbour/pilot': null },
    { 'org.harbour/tugs': 0 },
    { 'org.harbour/berth': 'B4', 'org.harbour/pilot': null, 'org.harbour/tugs': 0 },
  ),
);

conforms('tool-call-metadata-lands-on-the-call', {
  stream: run(
    call('c', 'chart', { parentMessageId: 'm', metadata: { office: 'UKHO', edition: 1 } }),
    args('c', '{"sheet":7}', { metadata: { scale: 50 } }),
    callEnd('c', { metadata: { edition: 2 } }),
  ),
  replies: [
    {
      id: 'm',
      role: 'assistant',
      toolCalls: [
        {
          id: 'c',
          function: { name: 'chart', arguments: '{"sheet":7}' },
          metadata: { office: 'UKHO', edition: 2, scale: 50 },
        },
      ],
    },
  ],
  check: ({ chat }) => expect(chat.snapshot.messages.at(-1)).not.toHaveProperty('metadata'),
});

function resultFrom(source: object): Case {
  const content = [
    { type: 'text', text: 'Sheet 7.' },
    { type: 'document', id: 'sheet', source, metadata: { edition: 2 } },
  ];
  return {
    stream: run(
      ...[call('c', 'chart', { parentMessageId: 'm' }), args('c', '{}'), callEnd('c')],
      result('r', 'c', content),
      ...say('n', 'Here it is.'),
    ),
    replies: [
      { id: 'm', role: 'assistant' },
      { id: 'r', role: 'tool', toolCallId: 'c', content },
      said('n', 'Here it is.'),
    ],
  };
}

conforms(
  'tool-result-parts-mint-tool-message',
  resultFrom({ type: 'url', value: 'https://charts.example/7.pdf', mimeType: 'application/pdf' }),
);

conforms(
  'tool-result-file-source-passes-through',
  resultFrom({ type: 'file', value: 'held-7', provider: 'archive', mimeType: 'application/pdf' }),
);
