from agent_framework import Agent, ContextProvider, tool
from agent_framework.ag_ui import add_agent_framework_fastapi_endpoint, state_update
from agent_framework.openai import OpenAIChatCompletionClient
from fastapi import FastAPI


@tool
def get_weather(city: str):
    """Tell the weather."""
    return f"Sunny in {city}"


@tool
def write_note(note: str):
    """Replace the note."""
    return state_update(text="Saved", state={"note": note})


@tool(approval_mode="always_require")
def drop_table(name: str):
    """Drop a table."""
    print("Dropping", name)
    return "Dropped"


class Note(ContextProvider):
    async def before_run(self, *, session, context, **_):
        context.extend_instructions(self.source_id, f"The note says: {session.state.get('note')}")


agent = Agent(
    client=OpenAIChatCompletionClient(model="gpt-4.1"),
    tools=[get_weather, write_note, drop_table],
    context_providers=[Note("reader")],
)

app = FastAPI()
add_agent_framework_fastapi_endpoint(app, agent, single_user=True)
