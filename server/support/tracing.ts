import {
  context,
  createContextKey,
  propagation,
  SpanKind,
  SpanStatusCode,
  trace,
  type Attributes,
  type Span,
} from '@opentelemetry/api';
import { HeddleError, type Message } from 'heddle';
import { textOf, toolCallsOf } from '#protocol';

// Spans by OpenTelemetry's conventions for generative AI. Without an SDK in the process, all of this does nothing.

const RECORDS_CONTENT = createContextKey('heddle.recordsContent');

type Operation = 'invoke_agent' | 'chat' | 'execute_tool';

/** A span, which the work that goes through `within` is part of. */
export class Traced {
  readonly #span: Span;
  readonly #context;

  /** @param recordsContent By default, as in the span that this is part of. */
  constructor(operation: Operation, subject: string, attributes: Attributes, recordsContent?: boolean) {
    this.#span = trace.getTracer('heddle').startSpan(`${operation} ${subject}`, {
      kind: operation === 'chat' ? SpanKind.CLIENT : SpanKind.INTERNAL,
      attributes: { 'gen_ai.operation.name': operation, ...attributes },
    });
    const own = trace.setSpan(context.active(), this.#span);
    this.#context = recordsContent === undefined ? own : own.setValue(RECORDS_CONTENT, recordsContent);
  }

  within<Result>(work: () => Result): Result {
    return context.with(this.#context, work);
  }

  set(attributes: Attributes): void {
    this.#span.setAttributes(attributes);
  }

  /** Adds what users, models or tools have written, if the operator has asked for that. */
  setContent(name: string, read: () => unknown): void {
    if (!this.#span.isRecording() || !this.#context.getValue(RECORDS_CONTENT)) return;
    const value = read();
    this.#span.setAttribute(name, typeof value === 'string' ? value : JSON.stringify(value));
  }

  /** @param errorType Never an error's message, which may quote the conversation. */
  end(errorType?: string): void {
    if (errorType) this.#span.setAttribute('error.type', errorType).setStatus({ code: SpanStatusCode.ERROR });
    this.#span.end();
  }
}

export const errorTypeOf = (error: unknown): string =>
  error instanceof HeddleError ? error.code : error instanceof Error ? error.name : '_OTHER';

/** The headers that carry the current trace to another service. */
export function traceHeaders(): Record<string, string> {
  const headers = {};
  propagation.inject(context.active(), headers);
  return headers;
}

/** Messages in the conventions' form, without their files. */
export const messagesForTrace = (messages: readonly Message[]): object[] =>
  messages.map((message) => ({
    role: message.role,
    parts:
      message.role === 'tool'
        ? [{ type: 'tool_call_response', id: message.toolCallId, response: textOf(message) }]
        : [
            ...(textOf(message) ? [{ type: 'text', content: textOf(message) }] : []),
            ...toolCallsOf(message).map(({ id, function: call }) => ({ type: 'tool_call', id, ...call })),
          ],
  }));
