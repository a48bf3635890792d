"""Converts figures to SVG and PDF. Plotly draws them in a browser, which Kaleido runs without a window."""

import asyncio
import json

import kaleido
from kaleido.errors import BrowserFailedError, ChromeNotFoundError

from edfa.plots.pictures import Picture
from edfa.plots.style import figure_json, on_paper

_WIDTH = 560  # pixels; on an article's page, the labels then have about 8 points


class NoBrowserError(Exception):
    pass


def draw(pictures: list[Picture]) -> dict[str, bytes]:
    """Return the content of each figure's SVG and PDF file, by the file's name."""
    try:
        return asyncio.run(_draw(pictures))
    except (ChromeNotFoundError, BrowserFailedError) as error:
        raise NoBrowserError from error


async def _draw(pictures: list[Picture]) -> dict[str, bytes]:
    files = {}
    async with kaleido.Kaleido(mathjax=False) as browser:  # MathJax would come from the network
        for picture in pictures:
            figure = json.loads(figure_json(on_paper(picture.figure)))
            for ending in ("svg", "pdf"):
                options = {"format": ending, "width": _WIDTH, "height": figure["layout"]["height"]}
                files[f"{picture.name}.{ending}"] = await browser.calc_fig(figure, opts=options)
    return files
