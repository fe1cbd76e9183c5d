import type { ModelMessage } from 'ai';
import { HeddleError, type AgentEvent, type Message, type RunAgentInput } from 'heddle';
import { isRecord } from '#basics';
import { extensionsOf, warningNotice } from '#protocol';
import { errorTypeOf, messagesForTrace } from '../../support/tracing.js';
import { actionOf, dataModelsOf } from './a2ui/action.js';
import { modelFailure } from './failures.js';
import { writeHistory, type History } from './history/history.js';
import { readConversation, type Conversation, type Cue } from './history/turns.js';
import type { Concessions } from './provider-data.js';
import { concessionsTo, describeConcessions, Recovery } from './recovery/recovery.js';
import { refusalOf } from './recovery/refusal.js';
import { Reply } from './reply/reply.js';
import { request, type Ending } from './request.js';
import { attributesOf, traceRequest } from './request-trace.js';
import type { Sdk } from './sdk.js';
import type { Settings } from './settings.js';
import { contextOf, systemPrompt } from './system-prompt.js';
import type { ToolRunner } from './tool-runner.js';
import type { Toolbox } from './toolbox.js';
import type { Target } from './vendors/target.js';

interface DialogueOptions {
  readonly sdk: Sdk;
  readonly target: Target;
  readonly settings: Settings;
  readonly toolbox: Toolbox;
  readonly input: RunAgentInput;
  readonly transcript: Message[];
  readonly runner: Pick<ToolRunner, 'state' | 'approved'>;
  readonly prompts: readonly (string | undefined)[];
  readonly appendsChanges: boolean;
}

export interface Response extends Ending {
  readonly reply: Reply;
  /** What the model was sent. */
  readonly messages: ModelMessage[];
  /** The model has not finished its turn, and wants it back. */
  readonly isPaused: boolean;
}

/** One run's side of the talk with the model: it gets each next response, in whatever form the provider takes. */
export class Dialogue {
  readonly #schema: Record<string, unknown> | undefined;
  #concessions: Concessions;
  #isPaused = false;
  #cue: Cue;

  constructor(private readonly options: DialogueOptions) {
    const { responseSchema, unprompted } = extensionsOf(options.input);
    this.#cue = { cued: unprompted || undefined, action: actionOf(options.input) };
    this.#schema = isRecord(responseSchema) ? responseSchema : undefined;
    this.#concessions = concessionsTo(options.target, options.transcript);
  }

  /** The conversation as the model would be sent it now. */
  get messages(): ModelMessage[] {
    return this.#write(readConversation(this.options.transcript), this.#concessions).messages;
  }

  async *next(signal: AbortSignal): AsyncGenerator<AgentEvent, Response> {
    const { target, settings, transcript } = this.options;
    const conversation = readConversation(transcript, this.#isPaused, this.#cue);
    this.#cue = {};
    const { length } = transcript;
    const recovery = new Recovery(this.#concessions, {
      conversation,
      target,
      providerOptions: settings.passed.providerOptions ?? {},
      hasSpareSchema: !!this.#formatOf({}) && !target.vendor.enforcesSchemas,
    });
    for (;;) {
      const { concessions } = recovery;
      try {
        const response = yield* this.#ask(conversation, concessions, signal);
        if (concessions !== this.#concessions)
          yield warningNotice(describeConcessions(this.#concessions, concessions));
        this.#concessions = concessions;
        this.#isPaused = response.isPaused;
        return response;
      } catch (error) {
        signal.throwIfAborted();
        const isRefusal = transcript.length === length && !(error instanceof HeddleError);
        if (!isRefusal || !recovery.concede(refusalOf(error))) throw modelFailure(error);
      }
    }
  }

  async *#ask(
    conversation: Conversation,
    concessions: Concessions,
    signal: AbortSignal,
  ): AsyncGenerator<AgentEvent, Response> {
    const { target, settings, prompts, transcript } = this.options;
    const { messages, situation, briefing, container, owed } = this.#write(conversation, concessions);
    if (!messages.length)
      throw new HeddleError('invalid', 'The model has nothing to answer. Send a message.');
    const system = systemPrompt({
      instructions: settings.owned.instructions,
      prompts,
      schema: target.vendor.enforcesSchemas ? undefined : this.#schema,
      situation,
    });
    const conceded = concessions === this.#concessions ? undefined : { to: target.name, concessions };
    const reply = new Reply({
      ...this.options,
      owed,
      opening: { briefing, conceded, ...conversation.cue },
    });
    const needs = { container, tolerant: concessions.tolerant };
    const schema = this.#formatOf(concessions);
    const { length } = transcript;
    const traced = traceRequest(target, this.options.input.threadId);
    let errorType: string | undefined;
    traced.setContent('gen_ai.input.messages', () => messagesForTrace(transcript));
    try {
      const ending = yield* request(
        { ...this.options, system, messages, schema, needs, signal, traced },
        reply,
      );
      traced.set(attributesOf(ending));
      traced.setContent('gen_ai.output.messages', () =>
        messagesForTrace(transcript.slice(length)).map((each) => ({
          ...each,
          finish_reason: ending.finishReason,
        })),
      );
      return {
        ...ending,
        reply,
        messages,
        isPaused: !!target.vendor.pauses?.includes(ending.rawFinishReason ?? ''),
      };
    } catch (error) {
      if (!signal.aborted) errorType = errorTypeOf(modelFailure(error));
      throw error;
    } finally {
      traced.end(errorType);
    }
  }

  #write(conversation: Conversation, concessions: Concessions): History {
    const { input, runner } = this.options;
    const now = { context: [...contextOf(input), ...dataModelsOf(input)], state: runner.state };
    return writeHistory(conversation, { ...this.options, concessions, now, approved: runner.approved });
  }

  #formatOf({ schemaAsText }: Concessions): Record<string, unknown> | undefined {
    const { target, toolbox } = this.options;
    const schema = this.#schema;
    return schema && !schemaAsText && target.vendor.takesSchema(schema, toolbox.size > 0)
      ? schema
      : undefined;
  }
}
