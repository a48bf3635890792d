"""The Upload page, which leads from the planner's own file to an instance that can be solved."""

import secrets
from dataclasses import dataclass, field
from datetime import date
from functools import partial

import streamlit as st

from edfa.io.instance_json import instance_json
from edfa.io.reader.questions import Question
from edfa.model.errors import InputError
from edfa.model.explain.unserved_text import reason_line
from edfa.model.plan.checker import Report
from edfa.model.plan.unserved import blocking_stops
from edfa.model.problem.fleet_bound import fewest_vehicles
from edfa.model.problem.instance import Instance
from edfa.model.words import counted
from edfa.planning.new_day import new_day
from edfa.planning.reading import table_of
from edfa.planning.source import Source
from edfa.ui import shell
from edfa.ui.planner import storage
from edfa.ui.reading import present_plan, review
from edfa.ui.reading.draft import Draft, Edit
from edfa.ui.reading.sources import choose_source
from edfa.ui.server import catalogue, viewers
from edfa.ui.upload import saved_list
from edfa.ui.upload.solvable import Solvable, solvable
from edfa.ui.upload.store import RemovedError, UploadStore
from edfa.ui.widgets import address
from edfa.ui.widgets.errors import showing_errors
from edfa.ui.widgets.outputs import download, listed_notice, notice
from edfa.ui.widgets.text import file_stem


@dataclass
class _Upload:
    """What a viewer is working on, in all their tabs."""

    source: Source
    store: UploadStore | None = None  # None for an upload that is only in memory, such as a guest's
    id: str = field(default_factory=lambda: secrets.token_hex(6))
    asked: dict[str, Question] = field(default_factory=dict)

    def save(self, _step: str, edit: Edit) -> None:
        if self.store:
            self.store.change(self.id, edit)
        else:
            self.source = edit(self.source)


@dataclass
class _Current:
    upload: _Upload | None = None


def show() -> None:
    current, store = viewers.viewer().kept(_Current), None
    with st.container(), showing_errors():
        try:
            store = catalogue.upload_store()
            if store:
                _read_saved(current, store)
        except RemovedError as error:
            notice(error, "info")
    upload = current.upload
    address.show_link({"upload": upload.id} if upload and upload.store else {}, adds_to_history=False)
    title = "Use other stops, or remove an upload" if store else "Use other stops"
    with st.expander(title, key=f"upload.{upload.id}.other") if upload else st.container():
        if upload is None:
            _introduce(is_saved=store is not None)
        with showing_errors():
            _choose(current, store)
    if upload:
        draft = Draft(upload.source, f"upload.{upload.id}", upload.save, upload.asked)
        review.show(draft, partial(_show_outlook, upload, draft), upload.source.name)


def _read_saved(current: _Current, store: UploadStore) -> None:
    """Open the upload that the URL names, or read the open upload again, since another browser may change it."""
    linked, upload = (address.followed_link() or {}).get("upload"), current.upload
    if linked and not (upload and upload.id == linked):
        current.upload = _Upload(store.open(linked), store, linked)
    elif upload and upload.store:
        try:
            upload.source = store.open(upload.id)
        except InputError:
            current.upload = None
            raise


def _introduce(is_saved: bool) -> None:
    keeping_text = (
        "Your file and your answers are saved on the computer that runs EDFA, until you remove them."
        if is_saved
        else "Your file is not saved. It stays in this server's memory, at most until the server stops."
    )
    st.subheader("Bring your own stops", False)
    st.markdown(
        "Upload your spreadsheet as it is. Each stop needs a **position** (latitude and longitude, or x and y) or "
        "an address, and may have an id, a name, a demand, a time window and a service time. Your vehicles may "
        f"be on a sheet of their own. EDFA asks you for anything that is missing. {keeping_text}"
    )
    st.page_link(shell.page("planner"), label="To keep a day's plan, change it and print it, use the Planner.")


def _choose(current: _Current, store: UploadStore | None) -> None:
    source = choose_source(viewers.viewer().most_customers, "upload", "a Solomon, VRPLIB, Cordeau or VROOM file")
    if store:
        saved_list.show(store, current.upload.id if current.upload else None)
    if source:
        table_of(source)  # This raises for a file that cannot be parsed, so the open upload stays.
        current.upload = _Upload(source, store, store.add(source)) if store else _Upload(source)
        st.rerun()


def _show_outlook(upload: _Upload, draft: Draft, instance: Instance) -> present_plan.Drawn:
    """Show what is known before solving, and the button that solves. Return the present plan, if there is one."""
    faults = blocking_stops(instance)
    if faults:
        causes = [reason_line(instance, fault) for fault in faults.values()]
        listed_notice(f"No vehicle can serve {len(faults):,} of the stops:", causes)
    present, routes = present_plan.judge(draft, instance)
    if len(faults) == instance.customers:
        return routes
    if st.session_state.get("upload.servable", (None,))[0] is not instance:
        servable = solvable(draft.source).instance
        st.session_state["upload.servable"] = (instance, servable, fewest_vehicles(servable))
    _, servable, fewest = st.session_state["upload.servable"]
    if not instance.is_plain:
        review.fleet_outlook(instance)
    else:
        stops, need = counted(servable.customers, "stop"), "It needs" if servable.customers == 1 else "They need"
        st.markdown(f"**{stops} can be served. {need} at least {counted(fewest, 'vehicle')}.**")
        if fewest > (instance.max_vehicles or fewest):
            notice(f"The fleet has only {counted(instance.max_vehicles or 0, 'vehicle')}, which is too few.", "warning")
    with st.container(horizontal=True):
        label = "Find routes without those stops" if faults else "Find routes"
        if st.button(label, type="primary", icon=":material/route:"):
            _find_routes(upload, draft.source, servable, present)
        if st.button(
            "Open in the Planner",
            help="The Planner saves this day. There you can change the plan and print sheets for the drivers.",
        ):
            _plan_the_day(draft.source)
        help = "This file includes all your answers, so you can load it again without any questions."
        download("Instance (JSON)", f"{file_stem(instance.name)}.json", lambda: instance_json(instance), help)
    return routes


def _find_routes(upload: _Upload, source: Source, servable: Instance, present: Report | None) -> None:
    with showing_errors():
        if upload.store:
            key = catalogue.saved_key(upload.store.add_version(upload.id, source))
        else:
            key = catalogue.add_upload(Solvable(servable, present))
        address.open_page("solve", {"instance": key})


def _plan_the_day(source: Source) -> None:
    with showing_errors():
        day_id = storage.days().add(new_day(source, (), date.today()))
        address.open_page("planner", {"day": day_id})
