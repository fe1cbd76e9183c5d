"""Graphs that ask in the plainest way, with no model and no thought for what a refusal looks like."""

from langchain_core.messages import AIMessage
from langgraph.checkpoint.memory import InMemorySaver
from langgraph.graph import START, MessagesState, StateGraph
from langgraph.types import interrupt


def guard(*tables):
    def ask(state: MessagesState):
        for table in tables:
            if interrupt({"question": f"Drop {table}?"}):
                # One write, since nodes run side by side.
                print(f"Dropping {table}\n", end="")

    return ask


def reply(state: MessagesState):
    return {"messages": [AIMessage(f"You said: {state['messages'][-1].content}")]}


def tidying(**nodes):
    """On "Tidy up" its nodes run side by side, and each asks about its tables in turn."""
    builder = StateGraph(MessagesState).add_node(reply)
    for name, node in nodes.items():
        builder.add_node(name, node)
    names = list(nodes)
    builder.add_conditional_edges(START, lambda state: names if state["messages"][-1].content == "Tidy up" else "reply")
    return builder.add_edge(names, "reply").compile(checkpointer=InMemorySaver())


GRAPHS = {
    "plain": tidying(users=guard("users")),
    "parallel": tidying(users=guard("users"), orders=guard("orders")),
    "sequence": tidying(both=guard("users", "orders")),
}
