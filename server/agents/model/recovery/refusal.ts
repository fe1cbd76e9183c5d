import { isRecord } from '#basics';

/** A request that got no reply, and what the provider said. No API has codes for these causes, so words must do. */
export interface Refusal {
  readonly status: number | undefined;
  /** The provider's sentence. */
  readonly message: string;
  /** That, and the rest of its answer. */
  readonly words: string;
  /** The provider's package refused, before any request. */
  readonly isLocal: boolean;
}

const anyOf = (...patterns: RegExp[]): RegExp =>
  new RegExp(patterns.map(({ source }) => source).join('|'), 'i');

const TOO_LONG = anyOf(
  /(prompt|input|request|messages?|conversation|string|text|context)( (is|was|are))? too (long|large|big)/,
  /context[ _-]?(length|window|size|limit|overflow)/,
  /max(imum)?[ _](allowed )?(prompt|input|model|sequence|seq)[ _](length|len|tokens)/,
  /(prompt|input|request|messages?)\b[^"]{0,60}(exceed|longer than)[^"]{0,60}(tokens?|length|limit)/,
  /too many (total )?(input |prompt )?(tokens|text bytes|messages)/,
  /token limit|tokens? exceed|exceeds? the max(imum)? number of tokens/,
  /reduce the length|range of input length|`inputs` (tokens|must have less)/,
);

/** Rate limits speak of tokens too. Only a request that is larger than the whole allowance can never pass. */
const OVER_ALLOWANCE = /request too large/i;

const MEDIA =
  /image|pdf|audio|video|document|\bfile|media|mime|base64|download|multi-?modal|vision|attachment/i;

const EARLIER_REPLY = anyOf(
  /\bitems?\b[^"]{0,120}(not found|not persisted|without its required)/,
  /signature|encrypted[ _](content|index)|bound to a different/,
  /thinking`? blocks?|redacted_thinking|srvtoolu_|container[^"]{0,80}(expired|not found)/,
);

const SCHEMA = /schema|grammar|output_(config|format)|response_format|tool_choice/i;

export function refusalOf(thrown: unknown): Refusal {
  const error = isRecord(thrown) ? (thrown.lastError ?? thrown) : thrown;
  const {
    name,
    message,
    statusCode,
    responseBody,
    code,
    error: inner,
  } = isRecord(error) ? error : { message: error };
  // An error in mid-stream is the provider's own JSON, which may wrap the sentence.
  const sentence = [message, isRecord(inner) && inner.message, responseBody].find(
    (each) => each && typeof each === 'string',
  );
  return {
    status: typeof statusCode === 'number' ? statusCode : undefined,
    message: String(sentence ?? ''),
    words: [sentence, responseBody, code, isRecord(inner) && inner.code]
      .filter(Boolean)
      .join('\n')
      .slice(0, 4000),
    isLocal: name === 'AI_UnsupportedFunctionalityError',
  };
}

/** Keys and quotas have nothing to do with what was asked. */
const says = ({ status, words }: Refusal, pattern: RegExp): boolean =>
  ![401, 402, 403, 429].includes(status!) && pattern.test(words);

export const isTooLong = (refusal: Refusal): boolean =>
  refusal.status === 413 ||
  says(refusal, TOO_LONG) ||
  (refusal.status === 429 && OVER_ALLOWANCE.test(refusal.words));

export const blamesMedia = (refusal: Refusal): boolean => refusal.status === 415 || says(refusal, MEDIA);

export const blamesEarlierReply = (refusal: Refusal): boolean => says(refusal, EARLIER_REPLY);

export const blamesSchema = (refusal: Refusal): boolean => says(refusal, SCHEMA);

/** How much of the request would have fitted. Wherever a provider gives sizes, those two are its largest numbers. */
export function shareThatFits({ message }: Refusal): number | undefined {
  const numbers = message.match(/(?<![\w.-])\d{1,3}(,\d{3})+\b|(?<![\w.-])\d{3,8}(?![\w-])/g) ?? [];
  const [asked, allowed] = [...new Set(numbers.map((each) => Number(each.replaceAll(',', ''))))].sort(
    (a, b) => b - a,
  );
  return asked && allowed && allowed / asked;
}
