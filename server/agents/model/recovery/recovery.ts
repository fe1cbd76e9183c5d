import type { ProviderMetadata } from 'ai';
import type { Message } from 'heddle';
import { isEqual } from '#basics';
import { saidIn, type Conversation } from '../history/turns.js';
import { providerDataOf, type Concessions } from '../provider-data.js';
import type { Target } from '../vendors/target.js';
import { attachmentsIn, guessesAmong, type Attachment } from './attachments.js';
import {
  blamesEarlierReply,
  blamesMedia,
  blamesSchema,
  isTooLong,
  shareThatFits,
  type Refusal,
} from './refusal.js';
import { trim } from './trim.js';

const MOST_ATTEMPTS = 20;
/** Trimming leaves room to spare, so that the next requests can begin alike. */
const FILL = 0.75;

/** What the thread has already conceded to a model. Another model may take what this one refused. */
export function concessionsTo({ name }: Target, messages: readonly Message[]): Concessions {
  const isFor = (message: Message): boolean => providerDataOf(message).conceded?.to === name;
  const latest = messages.findLast(isFor);
  return latest ? providerDataOf(latest).conceded!.concessions : {};
}

interface RecoveryOptions {
  readonly conversation: Conversation;
  readonly target: Target;
  readonly providerOptions: ProviderMetadata;
  /** The request has a response format that an instruction repeats. */
  readonly hasSpareSchema: boolean;
}

/**
 * Finds a form of one request that the provider accepts. A thread sends its whole past each time, so without
 * this, whatever is refused once would be refused for ever. The thread itself is never changed.
 */
export class Recovery {
  #attempts = 0;
  #trims = 0;
  /** The search for a refused attachment: what was left out before it began, and the guesses still to try. */
  #search?: { readonly before: readonly string[]; readonly guesses: Attachment[][] };

  constructor(
    public concessions: Concessions,
    private readonly options: RecoveryOptions,
  ) {}

  /** Concedes something, if that may help. The result says whether to ask again. */
  concede(refusal: Refusal): boolean {
    const next = ++this.#attempts < MOST_ATTEMPTS && this.#remedy(refusal);
    if (next) this.concessions = next;
    return !!next;
  }

  #remedy(refusal: Refusal): Concessions | undefined {
    const { concessions, options } = this;
    if (refusal.isLocal) return this.#withoutUnsupported(refusal);
    if (isTooLong(refusal)) {
      const isAboutBytes = blamesMedia(refusal) || !/token|context|prompt/i.test(refusal.words);
      return (isAboutBytes ? this.#withoutAttachment(true) : undefined) ?? this.#trimmed(refusal);
    }
    if (blamesEarlierReply(refusal)) return this.#withPlainerReplies(refusal);
    if (options.hasSpareSchema && !concessions.schemaAsText && blamesSchema(refusal))
      return { ...concessions, schemaAsText: true };
    if (blamesMedia(refusal)) return this.#withoutAttachment(true);
    return refusal.status === 400 || refusal.status === 422 ? this.#withoutAttachment(false) : undefined;
  }

  #trimmed(refusal: Refusal): Concessions | undefined {
    // The prompt and the tools take room too, so a cut by the provider's figures may fall short.
    const most = this.#trims++ ? 0.5 : FILL;
    return trim(
      this.options.conversation,
      this.concessions,
      Math.min(most, FILL * (shareThatFits(refusal) ?? 0.8)),
    );
  }

  #withPlainerReplies({ words }: Refusal): Concessions | undefined {
    const { conversation, target, providerOptions } = this.options;
    const remedy = target.vendor.remedyFor?.(words, this.concessions, providerOptions);
    if (remedy === 'tolerant') return { ...this.concessions, tolerant: true };
    const plainThrough = saidIn(conversation.turns).at(-1)?.message.id;
    if (plainThrough === this.concessions.plainThrough) return undefined;
    return { ...this.concessions, plainThrough, ...(remedy === 'both' && { tolerant: true }) };
  }

  #withoutUnsupported({ message }: Refusal): Concessions | undefined {
    const all = attachmentsIn(this.options.conversation, this.concessions);
    const named = all.filter(({ mediaType }) => message.includes(mediaType));
    return all.length ? this.#without(this.concessions.refused ?? [], named.length ? named : all) : undefined;
  }

  /** @param isBlamed Without a word about attachments, only the broadest guesses are worth a request. */
  #withoutAttachment(isBlamed: boolean): Concessions | undefined {
    this.#search ??= {
      before: this.concessions.refused ?? [],
      guesses: guessesAmong(attachmentsIn(this.options.conversation, this.concessions)).slice(
        isBlamed ? 0 : -4,
      ),
    };
    const guess = this.#search.guesses.shift();
    return guess && this.#without(this.#search.before, guess);
  }

  #without(before: readonly string[], attachments: readonly Attachment[]): Concessions {
    return { ...this.concessions, refused: [...before, ...attachments.map(({ key }) => key)] };
  }
}

/** For the server's log: what is new in the concessions that got an answer. */
export function describeConcessions(before: Concessions, after: Concessions): string {
  const changed = (...keys: (keyof Concessions)[]): boolean =>
    keys.some((key) => !isEqual(before[key], after[key]));
  const changes = [
    changed('from', 'clipped') && 'old or oversized messages were trimmed',
    changed('refused') && 'an attachment was replaced by a note',
    changed('plainThrough', 'tolerant') && 'earlier reasoning and stored items were given up',
    changed('schemaAsText') && 'the response schema went only as an instruction',
  ];
  return `The model provider refused a request, and accepted it once ${changes.filter(Boolean).join(', and ')}.`;
}
