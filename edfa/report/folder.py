"""Writes a report's files."""

from collections.abc import Iterable
from pathlib import Path

from edfa.io.write.saving import require_no_input, write_file
from edfa.model.errors import InputError
from edfa.report.contents import Contents
from edfa.report.documents import html_page, latex_document


def report_files(contents: Contents, images: dict[str, bytes]) -> dict[str, str | bytes]:
    """Return the content of each of the report's files, by its path within the report."""
    files: dict[str, str | bytes] = {f"figures/{name}": image for name, image in images.items()}
    for section in contents.sections:
        for name, table in section.tables.items():
            files |= {f"tables/{name}.tex": table.latex(), f"tables/{name}.csv": table.csv().encode("utf-8-sig")}
    files["method.txt"] = "\n\n".join([contents.method, *contents.commands]) + "\n"
    files["report.tex"] = latex_document(contents, with_figures=bool(images))
    files["report.html"] = html_page(contents)
    return files


def write_report(
    contents: Contents, images: dict[str, bytes], folder: Path, inputs: Iterable[str | Path | None]
) -> None:
    """Write the report into a folder, but never over one of the `inputs`. Other files there are left alone."""
    files = report_files(contents, images)
    inputs = list(inputs)
    for name in files:
        require_no_input(folder / name, inputs)
    for name, content in files.items():
        try:
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"Cannot make the folder {(folder / name).parent}: {error.strerror}.") from None
        write_file(folder / name, content)
