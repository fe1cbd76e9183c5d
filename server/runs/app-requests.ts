import { HeddleError, type AgentEvent, type RunAgentInput } from 'heddle';
import type { Agent } from '../agents/agent.js';
import { APP_REQUEST, appRequestOf } from '../agents/app-request.js';
import type { EventSink } from './sink.js';

// An MCP App's request travels as a run, but has limits of its own and calls no hook. So it must be good for nothing
// else: the agent is given nothing to reply to, and the browser gets nothing but the answer.

const isReply = ({ type }: AgentEvent): boolean => /^(TEXT_MESSAGE|TOOL_CALL|REASONING)_/.test(type);

export const withoutConversation = (input: RunAgentInput): RunAgentInput => ({
  ...input,
  messages: [],
  tools: [],
  context: [],
  state: {},
  forwardedProps: { ...(input.forwardedProps as object), heddle: { ephemeral: true } },
});

/** Ends an agent that takes the request for a turn of its own. */
export const answeringOnly = (agent: Agent): Agent =>
  async function* (input, run) {
    if (!appRequestOf(input))
      throw new HeddleError(
        'forbidden',
        `The runtime keeps MCP Apps’ requests from this agent. Add "${APP_REQUEST}" to abstractAgents.forwardedProps.`,
      );
    for await (const event of agent(input, run)) {
      const isUnanswered = event.type === 'RUN_FINISHED' && event.result == null;
      if (isReply(event) || isUnanswered)
        throw new HeddleError('invalid', 'This agent does not pass on the requests of MCP Apps.');
      if (event.type === 'RUN_FINISHED' || event.type === 'RUN_ERROR') return yield event;
    }
  };

/** An app learns of every failure in one way, as a result. */
export const failingAsResult = (sink: EventSink, { threadId, runId }: RunAgentInput): EventSink => ({
  isFull: false,
  drained: () => sink.drained(),
  write(event, json) {
    if (event.type !== 'RUN_ERROR') return sink.write(event, json);
    const finished: AgentEvent = { type: 'RUN_FINISHED', threadId, runId, result: { error: event.message } };
    sink.write(finished, JSON.stringify(finished));
  },
});
