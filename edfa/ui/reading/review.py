"""Show how a file was read: its questions, its map, and the tabs in which the user corrects it."""

from collections.abc import Callable
from functools import partial
from html import escape

import streamlit as st

from edfa.io.addresses.table import DoubtError
from edfa.io.parse.sheet import Sheet
from edfa.io.reader import Reading
from edfa.model.explain.unserved_text import reason_line, shortage_text
from edfa.model.plan.unserved import impossible_stops, shortage
from edfa.model.problem.instance import Instance
from edfa.model.words import counted, listing
from edfa.planning.addresses import Place, places_of, unknown_addresses, unlocated
from edfa.planning.reading import free_row, read
from edfa.planning.source import Source
from edfa.ui.reading import addresses, fleet, forms, mapping, present_plan, questions, roads
from edfa.ui.reading.cell_editor import MakeEdits, cell_editor
from edfa.ui.reading.draft import Draft
from edfa.ui.widgets.errors import error_text, take_error
from edfa.ui.widgets.maps import show_map
from edfa.ui.widgets.outputs import listed_notice, notice, warnings
from edfa.ui.widgets.text import escaped

_MAP_HEIGHT = 478  # pixels, including the switch above the map
_MATRIX_LABELS = {"matrix": "A matrix of travel times", "distance_matrix": "A matrix of distances"}


def show(draft: Draft, verdict: Callable[[Instance], present_plan.Drawn], heading: str = "") -> None:
    """Draw the review. Once the file can be read, `verdict` shows the next steps and returns any routes to draw."""
    reading = read(draft.source)
    instance = reading.instance
    sheet = draft.table if isinstance(draft.table, Sheet) else None
    unknown, places = unknown_addresses(draft.source), places_of(draft.source)
    # Until each stop has a position, the reader's own complaints about that would only be in the way.
    lacks_positions = (bool(unknown) or any(one.is_missing for one in places)) and bool(unlocated(draft.source).rows)
    needs_checking = any(one.is_missing or one.is_doubtful for one in places)
    is_asked_above = needs_checking and isinstance(reading.error, DoubtError)
    with st.container():
        if fault := take_error():
            notice(fault)
        if sheet and needs_checking and not unknown:
            addresses.check(draft, sheet, places)
    left, right = st.columns([6, 5], gap="large")
    with left:
        if heading:
            st.html(f"<h3>{escape(heading)}</h3>")
        with st.container():
            if reading.error and not lacks_positions and not is_asked_above:
                advice = "Your file and your answers are kept. You can correct the problem in the tabs below."
                notice(f"{error_text(reading.error)}\n{advice}")
        with st.container():
            if sheet and unknown:
                addresses.ask(draft, sheet, unknown)
        with st.container():
            questions.show(draft, reading)
        warnings((instance or draft.table).warnings)
        routes, driven_by = verdict(instance) if instance else ([], [])
        if instance and reading.defaults:
            st.caption(escaped(" ".join(reading.defaults)))
    with right:
        if instance:
            st.session_state[f"{draft.key}.had-a-map"] = True
            show_map(instance, routes, "preview", driven_by)
        else:
            # It keeps the map's room, or the cells would jump away from someone who is typing a row.
            has_room = st.session_state.get(f"{draft.key}.had-a-map")
            with st.container(height=_MAP_HEIGHT if has_room else "content", border=False):
                st.caption("The map appears here once the stops can be read.")
    _correction_tabs(draft, reading, [] if needs_checking else places)
    if not reading.error:
        st.markdown("**How your file was read**")
        st.text("\n".join([*reading.describe(), *([f"Distances: {instance.units.rule}."] if instance else [])]))


def fleet_outlook(instance: Instance) -> None:
    stops, vehicles = counted(instance.customers, "stop"), counted(len(instance.rules.vehicles), "vehicle")
    st.markdown(f"**The plan is for {stops} and up to {vehicles}.**")
    special = [rule.value for rule in instance.rules.special_rules()]
    if special and not instance.origin.cut_off:  # A stop that no road reaches would count as one with a set vehicle.
        st.caption(f"The plan will take these into account: {listing(special, 20)}.")
    if causes := [reason_line(instance, one) for one in impossible_stops(instance).values()]:
        listed_notice(f"The plan will leave out {counted(len(causes), 'stop')}:", causes, "warning")
    if lack := shortage(instance):
        warnings([f"Not every stop can be served: {shortage_text(lack)}."])


def _edit_cells(draft: Draft, sheet: Sheet, make: MakeEdits) -> None:
    def edit(source: Source) -> Source:
        edits = make(free_row(source))
        return source.edited(sheet, edits) if any(edits) else source

    draft.change("Edit the stops", edit)


def _correction_tabs(draft: Draft, reading: Reading, places: list[Place]) -> None:
    sheet = draft.table
    titles = ["Columns", "Cells", "Vehicles", "Depot, hours and units", "Roads", "Your present plan"]
    columns, cells, vehicles, settings, matrices, plan, *located = st.tabs(titles + (["Addresses"] if places else []))
    with vehicles:
        fleet.show(draft, reading)
    with plan:
        present_plan.show_tab(draft, reading.instance)
    if not isinstance(sheet, Sheet):
        for tab in (cells, columns, settings, matrices):
            tab.caption("The stops of an exported instance cannot be changed. To change them, load the original table.")
        return
    with settings:
        forms.other_settings(draft)
        questions.show_meanings_of_words(draft)
    with cells:
        st.caption("Double-click a cell to correct it. Your own file is not changed.")
        cell_editor(sheet, f"{draft.key}.cells", partial(_edit_cells, draft, sheet))
        if reading.error:
            st.caption("No plan can be made from this table yet. The message above says why.")
    with columns:
        mapping.show(draft, sheet, reading)
    for tab in located:
        with tab:
            addresses.check(draft, sheet, places)
    with matrices:
        roads.show_tab(draft)
        st.caption(
            "You can also upload your own matrices. A matrix may be a JSON file from OSRM, openrouteservice or "
            "Valhalla. It may be a square or triangular table of numbers, with or without the stops' ids. Or it may "
            "be a table with the columns From, To, and Time or Distance."
        )
        for column, role in zip(st.columns(2), _MATRIX_LABELS, strict=True):
            with column:
                forms.extra_file(draft, role, _MATRIX_LABELS[role])
        forms.answer_fields(draft, forms.MATRIX_ANSWERS)
