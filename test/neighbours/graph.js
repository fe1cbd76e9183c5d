import { env } from 'node:process';
import { interrupt, MessagesValue, START, StateGraph, StateSchema } from '@langchain/langgraph';
import { ChatOpenAI } from '@langchain/openai';
import { z } from 'zod';

// The adapter puts the browser's tools in `tools`.
const State = new StateSchema({
  messages: MessagesValue,
  tools: z.array(z.any()).optional(),
  turns: z.number().optional(),
});

async function answer({ messages, tools = [], turns = 0 }) {
  const model = new ChatOpenAI({
    model: 'gpt-4.1',
    apiKey: 'none',
    configuration: { baseURL: env.MODEL_URL },
  });
  return { messages: [await model.bindTools(tools).invoke(messages)], turns: turns + 1 };
}

function confirm() {
  const { room } = interrupt('Which room?');
  return { messages: [{ role: 'assistant', content: `Dimming the ${room}.` }] };
}

export const chat = new StateGraph(State).addNode('answer', answer).addEdge(START, 'answer').compile();

export const asking = new StateGraph(State).addNode('confirm', confirm).addEdge(START, 'confirm').compile();
