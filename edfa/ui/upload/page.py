"""From the planner's own file to an instance that can be solved."""

import secrets
from dataclasses import dataclass, field
from datetime import date
from functools import partial

import streamlit as st

from edfa.io.instance_json import instance_json
from edfa.io.interpret.options import Question
from edfa.model import diagnosis
from edfa.model.errors import InputError
from edfa.model.instance import Instance
from edfa.model.words import counted
from edfa.planning.new_day import new_day
from edfa.planning.reading import table_of
from edfa.planning.source import Source
from edfa.ui import shell
from edfa.ui.planner import keeping
from edfa.ui.reading import present_plan, review
from edfa.ui.reading.draft import Draft, Edit
from edfa.ui.reading.services import Services
from edfa.ui.reading.sources import choose_source
from edfa.ui.server import catalogue, viewers
from edfa.ui.widgets.outputs import download, headed_list, notice
from edfa.ui.widgets.text import file_stem


@dataclass
class _Upload:
    """What a viewer is working on, in all their tabs."""

    source: Source
    key: str = field(default_factory=lambda: f"upload.{secrets.token_hex(4)}")
    asked: dict[str, Question] = field(default_factory=dict)

    def save(self, _step: str, edit: Edit) -> None:
        self.source = edit(self.source)


@dataclass
class _Current:
    upload: _Upload | None = None


def show() -> None:
    viewer = viewers.viewer()
    current = viewer.kept(_Current)
    with st.expander("Use other stops", key=f"{current.upload.key}.other") if current.upload else st.container():
        if current.upload is None:
            st.subheader("Bring your own stops", False)
            st.markdown(
                "Use the spreadsheet as it is. Each stop needs a **position** (latitude and longitude, or x and y) or "
                "an address, and may have an id, a name, a demand, a time window and a service time. Your vehicles may "
                "be on a sheet of their own. You are asked for whatever else is missing, and the file stays on this "
                "server."
            )
            st.page_link(shell.page("planner"), label="To keep a day's plan, change it and print it, use the Planner.")
        try:
            if source := choose_source(viewer.most_customers, "upload", "a Solomon, VRPLIB, Cordeau or VROOM file"):
                table_of(source)  # a file that cannot be parsed takes no other's place
                current.upload = _Upload(source)
                st.rerun()
        except InputError as error:
            notice(error)
    if upload := current.upload:
        draft = Draft(upload.source, upload.key, upload.save, upload.asked)
        review.show(draft, partial(_verdict, draft), upload.source.name)


def _verdict(draft: Draft, instance: Instance) -> present_plan.Drawn:
    """What can be said before solving, and the button that solves. Returns the present plan, if there is one."""
    faults = diagnosis.unservable(instance)
    if faults:
        causes = [fault.cause for fault in faults]
        with st.container(height=220 if len(faults) > 6 else "content", border=False):
            notice(headed_list(f"No vehicle can serve {len(faults)} of the stops:", causes))
    present, routes = present_plan.judge(draft, instance)
    if len(faults) == instance.customers:
        return routes
    if st.session_state.get("upload.servable", (None,))[0] is not instance:
        servable = instance.without([fault.customer for fault in faults]) if faults else instance
        servable = Services().with_any_shapes(servable, draft.source)
        st.session_state["upload.servable"] = (instance, servable, diagnosis.fewest_vehicles(servable))
    _, servable, fewest = st.session_state["upload.servable"]
    if instance.rules:
        review.fleet_outlook(instance)
    else:
        st.markdown(f"**{servable.customers:,} stops can be served. They need at least {counted(fewest, 'vehicle')}.**")
        if fewest > (instance.max_vehicles or fewest):
            notice(f"That is more than the fleet of {instance.max_vehicles}, so no plan can fit it.", "warning")
    with st.container(horizontal=True):
        if st.button(
            "Find routes without those stops" if faults else "Find routes", type="primary", icon=":material/route:"
        ):
            link = {"instance": catalogue.add_upload(servable, present)}
            st.switch_page(shell.page("solve"), query_params=link)
        if st.button("Open in the Planner", help="To keep this day, change its plan by hand, and print sheets."):
            _plan_the_day(draft.source)
        download(
            "Instance (JSON)",
            f"{file_stem(instance.name)}.json",
            lambda: instance_json(instance),
            "It loads again with all your answers.",
        )
    return routes


def _plan_the_day(source: Source) -> None:
    try:
        st.switch_page(
            shell.page("planner"), query_params={"day": keeping.days().add(new_day(source, (), date.today()))}
        )
    except InputError as error:
        notice(keeping.told(error))
