import { SystemMessage, ToolMessage } from '@langchain/core/messages';
import { tool } from '@langchain/core/tools';
import { Command, END, interrupt, MessagesValue, START, StateGraph, StateSchema } from '@langchain/langgraph';
import { ToolNode } from '@langchain/langgraph/prebuilt';
import { ChatOpenAI } from '@langchain/openai';
import { z } from 'zod';

const State = new StateSchema({
  messages: MessagesValue,
  tools: z.array(z.any()).optional(), // The page's tools
  note: z.string().optional(),
});

const getWeather = ({ city }) => `Sunny in ${city}`;

function writeNote({ note }, { toolCall }) {
  const saved = new ToolMessage({ content: 'Saved', tool_call_id: toolCall.id });
  return new Command({ update: { note, messages: [saved] } });
}

function dropTable({ name }) {
  if (!interrupt(`Drop ${name}?`)) return 'The user refused';
  console.log('Dropping', name);
  return 'Dropped';
}

const own = [
  tool(getWeather, { name: 'get_weather', schema: z.object({ city: z.string() }) }),
  tool(writeNote, { name: 'write_note', schema: z.object({ note: z.string() }) }),
  tool(dropTable, { name: 'drop_table', schema: z.object({ name: z.string() }) }),
];

async function chat({ messages, tools = [], note }) {
  const model = new ChatOpenAI('gpt-4.1').bindTools([...own, ...tools]);
  return { messages: [await model.invoke([new SystemMessage(`The note says: ${note}`), ...messages])] };
}

const isOwn = (call) => own.some(({ name }) => name === call.name);

export const graph = new StateGraph(State)
  .addNode('chat', chat)
  .addNode('act', new ToolNode(own))
  .addEdge(START, 'chat')
  .addConditionalEdges('chat', ({ messages }) => (messages.at(-1).tool_calls?.some(isOwn) ? 'act' : END))
  .addEdge('act', 'chat')
  .compile();
