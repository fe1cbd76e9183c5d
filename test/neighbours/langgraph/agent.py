from ag_ui_langgraph import LangGraphAgent, add_langgraph_fastapi_endpoint
from fastapi import FastAPI
from langchain_core.messages import SystemMessage, ToolMessage
from langchain_openai import ChatOpenAI
from langgraph.checkpoint.memory import InMemorySaver
from langgraph.graph import END, START, MessagesState, StateGraph
from langgraph.prebuilt import ToolNode, ToolRuntime
from langgraph.types import Command, interrupt


class State(MessagesState):
    tools: list  # The page's tools
    note: str


def get_weather(city: str):
    """Tell the weather."""
    return f"Sunny in {city}"


def write_note(note: str, runtime: ToolRuntime):
    """Replace the note."""
    saved = ToolMessage("Saved", tool_call_id=runtime.tool_call_id)
    return Command(update={"note": note, "messages": [saved]})


def drop_table(name: str):
    """Drop a table."""
    if interrupt(f"Drop {name}?"):
        print("Dropping", name)
        return "Dropped"
    return "The user refused"


tools = ToolNode([get_weather, write_note, drop_table])


async def chat(state: State):
    model = ChatOpenAI(model="gpt-4.1").bind_tools([*tools.tools_by_name.values(), *state["tools"]])
    system = SystemMessage(f"The note says: {state.get('note')}")
    return {"messages": [await model.ainvoke([system, *state["messages"]])]}


def route(state: State):
    calls = state["messages"][-1].tool_calls
    return "act" if any(call["name"] in tools.tools_by_name for call in calls) else END


builder = StateGraph(State).add_node(chat).add_node("act", tools)
builder.add_edge(START, "chat").add_conditional_edges("chat", route).add_edge("act", "chat")
graph = builder.compile(checkpointer=InMemorySaver())

app = FastAPI()
add_langgraph_fastapi_endpoint(app, LangGraphAgent(name="assistant", graph=graph))
