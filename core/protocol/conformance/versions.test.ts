import {
  conforms,
  departs,
  FINISHED,
  inRun,
  run,
  said,
  say,
  STARTED,
  type Case,
} from '../../../test/conformance.js';

const hello = say('m', 'Ahoy.');
const replies = [said('m', 'Ahoy.')];
const declaring = (protocolVersion: string): Case => ({
  stream: [{ ...STARTED, protocolVersion }, ...hello, FINISHED],
  replies,
});

conforms('producer-declares-same-version-quiet', declaring('1.0'));

conforms('producer-declares-newer-version-warns', { ...declaring('1.1'), warnings: ['1.1'] });

conforms('producer-declares-uninterpretable-version-warns', {
  ...declaring('nightly'),
  warnings: ['cannot interpret'],
});

const request = { protocolVersion: '1.0' };

departs(
  'current-peer-declares-protocol-version',
  { ...declaring('1.0'), request },
  { stream: run(), replies: [], request, error: { code: 'incomplete' } },
);

// A backend from before 1.0 declares no version.
departs('era-pinned-peer-omits-protocol-version', { stream: run(...hello), replies, request });

const url = 'https://charts.example/flag.jpg';
const question = { type: 'text', text: 'Whose flag?' };
const image = { type: 'image', source: { type: 'url', value: url, mimeType: 'image/jpeg' } };
const binary = { type: 'binary', mimeType: 'image/jpeg', url };
const sending = (part: object): Case => ({
  prompt: [question, part],
  stream: run(...hello),
  replies,
  request: { messages: [{ role: 'user', content: [question, image] }] },
});

departs('era-0-0-39-flattens-content', sending(image));

conforms('era-0-0-47-upgrades-binary-content', sending(binary));

const history = (part: object): any[] => [
  { id: 'u1', role: 'user', content: [question, image] },
  { id: 'u2', role: 'user', content: [part] },
  { ...said('a', 'Asking the lookout.'), subagentRunId: 'earlier' },
];
conforms('era-current-peer-keeps-modern-content', {
  options: { initialMessages: history(binary) },
  stream: run(
    { type: 'SUBAGENT_STARTED', subagentRunId: 's', name: 'lookout' },
    { type: 'SUBAGENT_FINISHED', subagentRunId: 's' },
  ),
  replies: [],
  request: { messages: [...history(image), { role: 'user' }] },
  delivered: inRun('SUBAGENT_STARTED', 'SUBAGENT_FINISHED'),
});
