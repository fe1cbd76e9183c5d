from ag_ui_strands import StrandsAgent, StrandsAgentConfig, ToolBehavior, add_strands_fastapi_endpoint
from fastapi import FastAPI
from strands import Agent, tool
from strands.models.openai import OpenAIModel


@tool
def get_weather(city: str):
    """Tell the weather."""
    return f"Sunny in {city}"


@tool
def write_note(note: str):
    """Replace the note."""
    return "Saved"


@tool
def drop_table(name: str):
    """Drop a table."""
    print("Dropping", name)
    return "Dropped"


def with_note(run, prompt):
    note = run.state.get("note")
    return f"The note says: {note}\n{prompt}" if note else prompt


agent = Agent(model=OpenAIModel(model_id="gpt-4.1"), tools=[get_weather, write_note, drop_table])
config = StrandsAgentConfig(
    state_context_builder=with_note,
    tool_behaviors={
        "write_note": ToolBehavior(state_from_args=lambda call: call.tool_input),
        "drop_table": ToolBehavior(interrupt_on_call=True),
    },
)

app = FastAPI()
add_strands_fastapi_endpoint(app, StrandsAgent(agent, name="assistant", config=config), "/")
