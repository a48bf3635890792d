"""A viewer who speaks Streamlit's protocol without a browser."""

import asyncio
import json
import time
from typing import Any

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import connect

PATIENCE = 120  # seconds


def socket_to(url: str) -> Any:
    address = f"{url.replace('http', 'ws')}/_stcore/stream"
    return connect(address, max_size=None, proxy=None, open_timeout=PATIENCE, ping_interval=None)


class Viewer:
    def __init__(self, socket: Any) -> None:
        self._socket, self._pages = socket, dict[str, str]()
        self._cached: dict[str, Any] = {}
        self._widgets: dict[str, str] = {}  # ids, by label or by a component's name
        self._fragment = ""
        self.refresh_seconds = 0.0  # at which a browser would ask for the page's fragment again

    async def open(self, query: str, page: str = "", click: str = "", typed: dict[str, str | int] | None = None) -> str:
        """Run the page once. Returns what it shows, as far as that tells how it went."""
        request = self._request(query, page)
        widgets = request.rerun_script.widget_states.widgets
        if click:
            widgets.add(id=self._widgets[click], trigger_value=True)
        for label, value in (typed or {}).items():
            state = widgets.add(id=self._widgets[label])
            setattr(state, "string_value" if isinstance(value, str) else "double_value", value)
        return await self._run(request)

    async def trigger(self, page: str, component: str, event: str, value: object) -> str:
        """As a component's script does."""
        request, events = self._request("", page), json.dumps([{"event": event, "value": value}])
        widget = f"$$STREAMLIT_INTERNAL_KEY_{self._widgets[component]}__events"
        request.rerun_script.widget_states.widgets.add(id=widget, json_trigger_value=events)
        return await self._run(request)

    async def refresh(self, page: str) -> str:
        request = self._request("", page)
        request.rerun_script.fragment_id, request.rerun_script.is_auto_rerun = self._fragment, True
        return await self._run(request)

    async def solve(self, query: str) -> tuple[float, str]:
        began = time.monotonic()
        while "The best plan" not in (shown := await self.open(query)):
            if "server is full" in shown:
                return time.monotonic() - began, "turned away"
            if time.monotonic() - began > PATIENCE:
                return PATIENCE, "still queued"
            await asyncio.sleep(1)
        return time.monotonic() - began, "result"

    def _request(self, query: str, page: str) -> BackMsg:
        request = BackMsg()
        state = request.rerun_script
        state.query_string, state.page_name, state.page_script_hash = query, page, self._pages.get(page, "")
        state.cached_message_hashes.extend(list(self._cached)[-20:])
        return request

    async def _run(self, request: BackMsg) -> str:
        await self._socket.send(request.SerializeToString())
        shown = []
        ends = (ForwardMsg.FINISHED_SUCCESSFULLY, ForwardMsg.FINISHED_FRAGMENT_RUN_SUCCESSFULLY)
        while True:
            message = ForwardMsg.FromString(await asyncio.wait_for(self._socket.recv(), PATIENCE))
            kind, element = message.WhichOneof("type"), message.delta.new_element
            if message.metadata.cacheable and kind != "ref_hash":
                self._cached[message.hash] = None
            if kind == "auto_rerun":
                self._fragment, self.refresh_seconds = message.auto_rerun.fragment_id, message.auto_rerun.interval
            self._pages |= {one.url_pathname: one.page_script_hash for one in message.navigation.app_pages}
            self._widgets |= {one.label: one.id for one in (element.button, element.text_input, element.number_input)}
            self._widgets[element.bidi_component.component_name] = element.bidi_component.id
            if element.exception.type:
                raise RuntimeError(element.exception.message)
            shown += [element.heading.body, element.alert.body, element.progress.text, element.html.body]
            if kind == "script_finished" and message.script_finished in ends:
                return " ".join(shown)
