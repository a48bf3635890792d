"""Let the user supply stops: from a file, from pasted cells, from the example, or at random."""

import re
from pathlib import PurePath

import streamlit as st

from edfa.io.bundle import SAMPLES
from edfa.io.generator import random_table
from edfa.io.parse.fleet_table import parse_fleet
from edfa.io.text.files import MAX_FILE_MB
from edfa.planning.source import Attachment, Source
from edfa.ui.widgets.inputs import new_files
from edfa.ui.widgets.outputs import download

_EXAMPLE = SAMPLES / "city_example.csv"
_FLEET = SAMPLES / "fleet_example.csv"


def attachments(files: list[tuple[str, bytes]]) -> list[Attachment]:
    """Return the files with any file of orders first, since a day is named after its first file."""
    files = sorted(files, key=lambda file: not re.search("order|stop|deliver", file[0], re.I))
    return [Attachment.of(PurePath(name).stem, content) for name, content in files]


def choose_source(most_customers: int, key: str, other_files: str) -> Source | None:
    """Draw the tabs, and return the source that the viewer has just supplied, if any. It is not parsed yet."""
    titles = ["File", "Paste cells", "Example and template", "Random stops"]
    file_tab, paste_tab, example_tab, random_tab = st.tabs(titles)
    with file_tab:
        files = new_files(
            f"Upload a table (CSV, TSV or xlsx) with a row for each stop, or {other_files}. The limit is "
            f"{most_customers:,} stops. If customers, depots or vehicles have their own files, choose them too.",
            f"{key}.file",
            MAX_FILE_MB,
        )
    with paste_tab, st.form(f"{key}.paste", border=False):
        pasted = st.text_area("Copy the cells in your spreadsheet, with their header, and paste them here.")
        use_pasted = st.form_submit_button("Read these cells", type="primary")
    with example_tab:
        st.caption(
            "In the example, an imaginary bakery delivers to 18 shops in the morning. "
            "The template has the example's first rows, which you replace with your own stops."
        )
        with st.container(horizontal=True):
            use_example = st.button("Use the example", type="primary")
            download("Template", "stops.csv", lambda: "".join(_EXAMPLE.read_text("utf-8").splitlines(True)[:4]))
        st.caption("The bakery's three vehicles differ in size, shift and cost, and one driver takes a break.")
        with st.container(horizontal=True):
            use_fleet = st.button("Use the example with vehicles")
            download("Template for vehicles", "vehicles.csv", lambda: _FLEET.read_text(encoding="utf-8"))
    with random_tab, st.form(f"{key}.random", border=False):
        with st.container(horizontal=True, gap="medium"):
            customers = st.number_input("Customers", 1, most_customers, 60)
            clustering = st.slider("Share of customers in clusters", 0.0, 1.0, 0.5, 0.05)
            tightness = st.slider("Tightness of time windows", 0.0, 1.0, 0.5, 0.05)
            seed = st.number_input("Seed", 0, 2**32 - 1, 1)
        use_random = st.form_submit_button("Generate", type="primary")
    if files:
        first, *others = attachments(files)
        return Source.of(first.name, first.content, most_customers).with_tables(others)
    if use_pasted:
        return Source.of("Pasted stops", pasted.encode(), most_customers)
    if use_example or use_fleet:
        source = Source.of("City example", _EXAMPLE.read_bytes(), most_customers).answered(speed=25.0, detour=1.3)
        return source.with_fleet(parse_fleet(_FLEET.read_bytes()) if use_fleet else None)
    if use_random:
        table = random_table(customers, clustering, tightness, seed)
        name = f"Random {customers}, clusters {clustering:.0%}, tightness {tightness:.0%}, seed {seed}"
        return Source.of(name, table.encode(), most_customers)
    return None
