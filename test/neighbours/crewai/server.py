"""The recipe, the same flow with interrupt outcomes, and a flow that names no default outcome."""

from ag_ui_crewai import CopilotKitState, add_crewai_flow_fastapi_endpoint, agui_feedback_provider
from agent import Assistant, app
from crewai.flow import Flow, human_feedback, listen, start


class Careless(Flow[CopilotKitState]):
    @start()
    @human_feedback(message="Drop it?", emit=["approved", "rejected"], provider=agui_feedback_provider)
    def confirm(self):
        return "everything"

    @listen("approved")
    def drop(self):
        print("Dropping everything")


add_crewai_flow_fastapi_endpoint(app, Assistant(), "/outcome", emit_interrupt_outcome=True)
add_crewai_flow_fastapi_endpoint(app, Careless(), "/careless")
