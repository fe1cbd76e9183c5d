"""The recipe, and beside it the same agent with interrupt outcomes."""

from ag_ui_adk import ADKAgent, add_adk_fastapi_endpoint
from agent import app, assistant

add_adk_fastapi_endpoint(app, ADKAgent.from_app(assistant, emit_interrupt_outcome=True), "/outcome")
