from ag_ui.core import StateSnapshotEvent
from fastapi import FastAPI, Request
from pydantic import BaseModel
from pydantic_ai import Agent, DeferredToolRequests, RunContext, ToolReturn
from pydantic_ai.ui import StateDeps
from pydantic_ai.ui.ag_ui import AGUIAdapter


class State(BaseModel):
    note: str = ""


agent = Agent("openai-chat:gpt-4.1", deps_type=StateDeps[State], output_type=[str, DeferredToolRequests])


@agent.instructions
def read_note(ctx: RunContext[StateDeps[State]]):
    return f"The note says: {ctx.deps.state.note}"


@agent.tool_plain
def get_weather(city: str):
    """Tell the weather."""
    return f"Sunny in {city}"


@agent.tool
def write_note(ctx: RunContext[StateDeps[State]], note: str):
    """Replace the note."""
    ctx.deps.state.note = note
    return ToolReturn("Saved", metadata=[StateSnapshotEvent(snapshot=ctx.deps.state)])


@agent.tool_plain(requires_approval=True)
def drop_table(name: str):
    """Drop a table."""
    print("Dropping", name)
    return "Dropped"


app = FastAPI()


@app.post("/")
async def run(request: Request):
    return await AGUIAdapter.dispatch_request(request, agent=agent, deps=StateDeps(State()))
