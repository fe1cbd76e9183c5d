// Graphs that ask in the plainest way, with no model and no thought for what a refusal looks like.
import { interrupt, MessagesValue, START, StateGraph, StateSchema } from '@langchain/langgraph';

const guard = (tables) => () => {
  for (const table of tables) if (interrupt({ question: `Drop ${table}?` })) console.log('Dropping', table);
  return {};
};

const reply = ({ messages }) => ({
  messages: [{ role: 'assistant', content: `You said: ${messages.at(-1).content}` }],
});

/** On "Tidy up" its nodes run side by side, and each asks about its tables in turn. */
function tidying(nodes) {
  const names = Object.keys(nodes);
  return new StateGraph(new StateSchema({ messages: MessagesValue }))
    .addNode({ ...nodes, reply })
    .addConditionalEdges(START, ({ messages }) => (messages.at(-1).content === 'Tidy up' ? names : 'reply'))
    .addEdge(names, 'reply')
    .compile();
}

export const plain = tidying({ users: guard(['users']) });
export const parallel = tidying({ users: guard(['users']), orders: guard(['orders']) });
export const sequence = tidying({ both: guard(['users', 'orders']) });
