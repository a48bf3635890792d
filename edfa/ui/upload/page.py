"""From the planner's own file to an instance that can be solved."""

from dataclasses import dataclass
from html import escape

import streamlit as st

from edfa.io.instance_json import instance_json
from edfa.io.interpret.options import Question, Reading
from edfa.io.parse.sheet import Sheet
from edfa.model import diagnosis
from edfa.model.errors import InputError, InstanceError
from edfa.model.instance import Instance
from edfa.model.unserved import impossible_stops, load_shortages
from edfa.model.words import counted, listing
from edfa.ui import shell
from edfa.ui.server import catalogue, viewers
from edfa.ui.upload import fleet, forms, present_plan
from edfa.ui.upload.draft import Draft
from edfa.ui.upload.sources import choose_source
from edfa.ui.widgets.maps import show_map
from edfa.ui.widgets.outputs import download, headed_list, notice, warnings
from edfa.ui.widgets.text import file_stem

_ENCODINGS = {
    "utf_8": "Unicode",
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp1257": "Baltic",
    "cp932": "Japanese",
    "cp949": "Korean",
    "gb18030": "Chinese, simplified",
    "cp950": "Chinese, traditional",
}


@dataclass
class _Current:
    """The upload that a viewer is working on."""

    draft: Draft | None = None


def show() -> None:
    viewer = viewers.viewer()
    current = viewer.kept(_Current)
    with st.expander("Use other stops", key=f"upload.{current.draft.key}.other") if current.draft else st.container():
        if current.draft is None:
            st.subheader("Bring your own stops", False)
            st.markdown(
                "Use the spreadsheet as it is. Each stop needs a **position** (latitude and longitude, or x and "
                "y), and may have an id, a name, a demand, a time window and a service time. Addresses alone are not "
                "enough. Your vehicles may be on a sheet of their own. You are asked for whatever else is missing, "
                "and the file stays on this server."
            )
        try:
            if new := choose_source(viewer.most_customers):
                current.draft = new
                st.rerun()
        except InputError as error:
            notice(error)
    draft = current.draft
    if draft is None:
        return
    outcome = draft.read()
    reading = outcome if isinstance(outcome, Reading) else None
    instance = reading.instance if reading else None
    left, right = st.columns([6, 5], gap="large")
    with left:
        st.html(f"<h3>{escape(draft.name)}</h3>")
        if isinstance(outcome, InstanceError):
            notice(f"{outcome}\nYour file and your answers are kept. You can correct it below.")
        with st.container():
            _questions(draft, reading)
        if instance is None:
            warnings(draft.parsed.warnings)
        routes, driven_by = _verdict(draft, instance) if instance else ([], [])
        if reading:
            st.markdown("**How it was read**")
            st.text("\n".join([*reading.describe(), *([f"Distances: {instance.units.rule}."] if instance else [])]))
    with right:
        if instance:
            show_map(instance, routes, "preview", driven_by)
        else:
            st.caption("The map appears here once the stops can be read.")
    _corrections(draft, reading)


def _questions(draft: Draft, reading: Reading | None) -> None:
    questions = reading.questions if reading else []
    draft.asked = draft.asked | {
        question.option: question for question in questions if question.option not in draft.asked
    }
    if "depot" in draft.asked:
        text = "When is the depot open? Leave it empty if any time will do."
        draft.asked.setdefault("depot_hours", Question("depot_hours", text))
    if questions:
        st.markdown("**The file does not say:**")
    for question in draft.asked.values():
        if question.option not in ("columns", "ignore"):
            forms.ask(draft, question, False)
    for question in {(q.option, q.text): q for q in questions if q.option in ("columns", "ignore")}.values():
        forms.ask(draft, question, True)


def _verdict(draft: Draft, instance: Instance) -> present_plan.Drawn:
    """What can be said before solving, and the button that solves. Returns the present plan, if there is one."""
    faults = diagnosis.unservable(instance)
    warnings(instance.warnings)
    if instance.warnings and isinstance(draft.parsed, Sheet):
        st.caption("These warnings stay with the plan. Most can be settled in the tabs below.")
    if faults:
        causes = [fault.cause for fault in faults]
        with st.container(height=220 if len(faults) > 6 else "content", border=False):
            notice(headed_list(f"No vehicle can serve {len(faults)} of the stops:", causes))
    present, routes = present_plan.judge(draft, instance)
    if len(faults) == instance.customers:
        return routes
    if st.session_state.get("upload.servable", (None,))[0] is not instance:
        servable = instance.without([fault.customer for fault in faults]) if faults else instance
        st.session_state["upload.servable"] = (instance, servable, diagnosis.fewest_vehicles(servable))
    _, servable, fewest = st.session_state["upload.servable"]
    if instance.rules:
        _fleet_outlook(instance)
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
        download(
            "Instance (JSON)",
            f"{file_stem(instance.name)}.json",
            lambda: instance_json(instance),
            "It loads again with all your answers.",
        )
    return routes


def _fleet_outlook(instance: Instance) -> None:
    assert instance.rules
    stops, vehicles = counted(instance.customers, "stop"), counted(len(instance.rules.vehicles), "vehicle")
    st.markdown(f"**{stops}, and up to {vehicles} for them.**")
    if features := instance.rules.features():
        st.caption(f"The plan will allow for {listing(features, 20)}.")
    causes = [f"{instance.label(stop)}. {cause}" for stop, cause in impossible_stops(instance).items()]
    if causes:
        with st.container(height=220 if len(causes) > 4 else "content", border=False):
            notice(headed_list(f"The plan will leave out {counted(len(causes), 'stop')}:", causes), "warning")
    warnings(load_shortages(instance))


def _read_otherwise(draft: Draft, sheet: Sheet) -> Draft | None:
    """The draft of another sheet or in another encoding, if the viewer has just chosen one."""
    if len(sheet.sheets) > 1:
        name = st.selectbox("Sheet", sheet.sheets, key=f"upload.{draft.key}.sheet", width=300)
        if name != sheet.sheets[0]:
            return Draft.of(draft.name, draft.data, draft.most_customers, name)
    if sheet.encoding:
        scripts = {sheet.encoding: "Unicode"} | _ENCODINGS
        encoding = st.selectbox(
            "Encoding",
            list(scripts),
            format_func=lambda name: f"{scripts[name]} ({name})",
            key=f"upload.{draft.key}.encoding",
            help="Choose another if letters look wrong. Corrections to cells and columns are then undone.",
            width=300,
        )
        if encoding != sheet.encoding:
            return draft.in_encoding(encoding)
    return None


def _corrections(draft: Draft, reading: Reading | None) -> None:
    sheet = draft.parsed
    cells, columns, vehicles, settings, matrices, plan = st.tabs(
        ["Cells", "Columns", "Vehicles", "Depot, hours and units", "Road matrices", "Your present plan"]
    )
    with vehicles:
        fleet.show(draft, reading)
    with settings:
        forms.other_settings(draft)
    with plan:
        present_plan.choose(draft, reading.instance if reading else None)
    if not isinstance(sheet, Sheet):
        for tab in (cells, columns, matrices):
            tab.caption("An exported instance is complete. To change its stops, load the table that it came from.")
        return
    with cells:
        try:
            if other := _read_otherwise(draft, sheet):
                viewers.viewer().kept(_Current).draft = other
                st.rerun()
        except InputError as error:
            notice(error)
        st.caption("Double-click a cell to correct it. Your own file is not changed.")
        forms.cell_editor(sheet, f"upload.{draft.key}.cells", draft.set_rows)
    with columns:
        forms.column_mapping(draft, sheet, reading)
        forms.ignored_columns(draft, sheet)
    with matrices:
        st.caption(
            "From your road router: the JSON of OSRM, openrouteservice or Valhalla; a square or a triangle, bare or "
            "labelled with the ids; or a table with the columns from, to, and time or distance."
        )
        for column, name, label in zip(
            st.columns(2), ("matrix", "distance_matrix"), ("Travel times", "Distances"), strict=True
        ):
            with column:
                forms.extra_file(draft, name, label)
