import json

from ag_ui_crewai import (
    CopilotKitState,
    add_crewai_flow_fastapi_endpoint,
    agui_feedback_provider,
    copilotkit_emit_tool_result,
    copilotkit_stream,
)
from crewai.flow import Flow, human_feedback, listen, or_, router, start
from fastapi import FastAPI
from litellm import acompletion


def tool(name, argument):
    parameters = {"type": "object", "properties": {argument: {"type": "string"}}}
    return {"type": "function", "function": {"name": name, "parameters": parameters}}


TOOLS = [tool("get_weather", "city"), tool("write_note", "note"), tool("drop_table", "name")]


class State(CopilotKitState):
    note: str = ""


class Assistant(Flow[State]):
    @start()
    def begin(self):
        pass

    @router(or_(begin, "answered"))
    async def chat(self):
        stream = await acompletion(
            model="openai/gpt-4.1",
            messages=[{"role": "system", "content": f"The note says: {self.state.note}"}, *self.state.messages],
            tools=[*TOOLS, *self.state.copilotkit.actions],
            parallel_tool_calls=False,
            stream=True,
        )
        reply = (await copilotkit_stream(stream)).choices[0].message
        self.state.messages.append(reply.model_dump())
        for call in reply.tool_calls or []:
            match call.function.name, json.loads(call.function.arguments):
                case "get_weather", {"city": city}:
                    return await self.answer(f"Sunny in {city}")
                case "write_note", {"note": note}:
                    self.state.note = note
                    return await self.answer("Saved")
                case "drop_table", _:
                    return "ask"

    @listen("ask")
    @human_feedback(
        message="Drop the table?",
        emit=["approved", "rejected"],
        default_outcome="rejected",
        llm="gpt-4.1",
        provider=agui_feedback_provider,
    )
    def confirm(self):
        return json.loads(self.open_call()["function"]["arguments"])

    @router("approved")
    async def drop(self):
        print(f"Dropping {self.last_human_feedback.output['name']}")
        return await self.answer("Dropped")

    @router("rejected")
    async def keep(self):
        return await self.answer("The user refused")

    def open_call(self):
        return self.state.messages[-1]["tool_calls"][0]

    async def answer(self, content):
        call_id = self.open_call()["id"]
        self.state.messages.append({"role": "tool", "tool_call_id": call_id, "content": content})
        await copilotkit_emit_tool_result(call_id, content)
        return "answered"


app = FastAPI()
add_crewai_flow_fastapi_endpoint(app, Assistant())
