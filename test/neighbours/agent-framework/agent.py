from agent_framework import Agent, tool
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


agent = Agent(client=OpenAIChatCompletionClient(model="gpt-4.1"), tools=[get_weather, write_note, drop_table])

app = FastAPI()
add_agent_framework_fastapi_endpoint(app, agent, state_schema={"note": {"type": "string"}}, single_user=True)
