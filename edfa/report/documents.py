"""Writes a report as one LaTeX document, and as one HTML page."""

from html import escape

import plotly.io

from edfa.io.write.latex_table import breakable
from edfa.plots.style import on_paper
from edfa.report.contents import Contents

_STYLE = """
body { max-width: 80rem; margin: 2rem auto; padding: 0 1rem; font: 15px/1.5 sans-serif; color: #222; }
figure, .edfa-table { margin: 1.5rem 0; overflow-x: auto; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: 0.1rem 0.5rem; text-align: right; white-space: nowrap; }
:is(th, td):first-child { text-align: left; }
th.group { text-align: center; }
th, .total td { border-bottom: 1px solid #888; }
.total td { background: #f2f2f2; }
pre { white-space: pre-wrap; }
"""


def latex_document(contents: Contents, with_figures: bool) -> str:
    """Return the LaTeX document, which includes the tables and the figures from their own files."""
    lines = [r"\documentclass[a4paper]{article}", r"\usepackage{graphicx}", r"\begin{document}", r"\sloppy\uchyph=0"]
    lines.append(
        r"\renewcommand{\topfraction}{0.95}\renewcommand{\textfraction}{0}\renewcommand{\floatpagefraction}{0.7}"
    )
    if contents.answer:
        lines += [r"\section{The answer}", *(f"{breakable(paragraph)}\n" for paragraph in contents.answer)]
    lines += [r"\section{Method}", breakable(contents.method), ""]
    for command in contents.commands:
        typed = breakable(command).replace(r"\_", r"{\char95}").replace("'", r"{\char13}")  # These signs can be copied.
        lines += ["The command was:", rf"\begin{{quote}}\raggedright\ttfamily\small {typed}\end{{quote}}"]
    for number, section in enumerate(contents.sections):
        if not (section.paragraphs or section.tables or with_figures):
            continue
        lines += [r"\clearpage" if number else "", rf"\section{{{section.title}}}"]
        lines += [f"{breakable(paragraph)}\n" for paragraph in section.paragraphs]
        lines += [rf"\input{{tables/{name}}}" for name in section.tables]
        for picture in section.pictures if with_figures else []:
            lines += [
                r"\begin{figure}[htbp]\centering",
                rf"\includegraphics[width=\linewidth,height=0.8\textheight,keepaspectratio]{{figures/{picture.name}}}",
                rf"\caption{{{breakable(picture.caption)}}}",
                r"\end{figure}",
            ]
    return "\n".join([*lines, r"\end{document}", ""])


def html_page(contents: Contents) -> str:
    """Return the HTML page. It needs no network, and each figure in it can be saved as SVG."""
    parts = ["<h1>EDFA report</h1>", *(f"<p>{escape(paragraph)}</p>" for paragraph in contents.answer)]
    parts += ["<h2>Method</h2>", f"<p>{escape(contents.method)}</p>"]
    parts += [f"<pre>{escape(command)}</pre>" for command in contents.commands]
    first = contents.pictures[0]
    for section in contents.sections:
        parts += [f"<h2>{escape(section.title)}</h2>", *(f"<p>{escape(text)}</p>" for text in section.paragraphs)]
        parts += [table.html() for table in section.tables.values()]
        for picture in section.pictures:
            config = {"displaylogo": False, "toImageButtonOptions": {"format": "svg", "filename": picture.name}}
            figure = on_paper(picture.figure)
            plot = plotly.io.to_html(figure, config, include_plotlyjs=picture is first, full_html=False)
            parts.append(f"<figure>{plot}<figcaption>{escape(picture.caption)}</figcaption></figure>")
    head = '<meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>EDFA report</title>'
    body = "\n".join(parts)
    return f'<!doctype html>\n<html lang="en"><head>{head}<style>{_STYLE}</style></head><body>{body}</body></html>\n'
