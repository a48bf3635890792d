"""The button that downloads an experiment's whole report, with the files that `edfa report` writes."""

import io
import threading
import zipfile
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import pandas as pd

from edfa.experiments.results.runs import runs_csv
from edfa.report.contents import contents_of
from edfa.report.folder import report_files
from edfa.ui.server import viewers
from edfa.ui.widgets.outputs import download

_making = threading.Lock()  # One report is made at a time, because each needs a browser and much memory.


def report_button(runs_with_curves: Callable[[], pd.DataFrame], choices: dict[str, Any]) -> None:
    """`choices` are those of the tests. A guest's click starts no browser on the host's computer."""
    draws_figures = not viewers.viewer().is_guest
    help = "A ZIP file with all tables and figures, as one web page and for LaTeX. Making it takes some seconds."
    download("Report", "report.zip", lambda: report_zip(runs_with_curves(), choices, draws_figures), help)


def report_zip(runs: pd.DataFrame, choices: dict[str, Any], draws_figures: bool) -> bytes:
    """Return the ZIP file. Without a browser to draw them as SVG and PDF, the figures are only in report.html."""
    from edfa.report import images  # It is slow to import.

    with _making:
        tests = {name: value for name, value in choices.items() if name != "all_pairs"}  # A report has both kinds.
        contents, drawn = contents_of(runs, None, "seconds", **tests), {}
        if draws_figures:
            with suppress(images.NoBrowserError):
                drawn = images.draw(contents.pictures)
        files = report_files(contents, drawn) | {"runs.csv": runs_csv(runs).encode("utf-8-sig")}
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return packed.getvalue()
