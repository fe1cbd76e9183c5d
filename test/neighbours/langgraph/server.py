"""The recipe, and beside it the plain graphs, each with and without interrupt outcomes."""

from ag_ui_langgraph import LangGraphAgent, add_langgraph_fastapi_endpoint
from agent import app, graph
from questions import GRAPHS


def serve(path, graph, **options):
    add_langgraph_fastapi_endpoint(app, LangGraphAgent(name="assistant", graph=graph, **options), path)


serve("/outcome", graph, emit_interrupt_outcome=True)
for name, each in GRAPHS.items():
    serve(f"/{name}", each)
    serve(f"/{name}-outcome", each, emit_interrupt_outcome=True)
