from ag_ui_adk import ADKAgent, AGUIToolset, add_adk_fastapi_endpoint
from fastapi import FastAPI
from google.adk.agents import Agent
from google.adk.apps import App, ResumabilityConfig
from google.adk.tools import FunctionTool, ToolContext


def get_weather(city: str):
    """Tell the weather."""
    return f"Sunny in {city}"


def write_note(note: str, tool_context: ToolContext):
    """Replace the note."""
    tool_context.state["note"] = note
    return "Saved"


def drop_table(name: str):
    """Drop a table."""
    print("Dropping", name)
    return "Dropped"


agent = Agent(
    name="assistant",
    model="gemini-2.5-flash",
    instruction="The note says: {note?}",
    tools=[get_weather, write_note, FunctionTool(drop_table, require_confirmation=True), AGUIToolset()],
)
assistant = App(name="assistant", root_agent=agent, resumability_config=ResumabilityConfig(is_resumable=True))

app = FastAPI()
add_adk_fastapi_endpoint(app, ADKAgent.from_app(assistant))
