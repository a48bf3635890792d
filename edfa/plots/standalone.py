"""A single HTML file that plays runs without a server."""

import html
import json
from collections.abc import Sequence

from edfa.plots.scripts import ASSETS, PLAYER_CSS, bundle


def replay_page(title: str, replays: Sequence[str]) -> str:
    """`replays` are JSON texts of `replay`."""
    runs = json.dumps([{"id": str(index), "replay": text} for index, text in enumerate(replays)])
    runs = runs.replace("<", "\\u003c")  # so that no label can close the script element
    return f"""<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>{html.escape(title)}</title>
<style>:root {{ color-scheme: light dark; font: 15px sans-serif; }} body {{ margin: 1rem; }}
{PLAYER_CSS}</style></head>
<body><h3>{html.escape(title)}</h3><script type="module">{bundle(ASSETS / "player.js")}
const player = new Player({{ linked: true }});
document.body.append(player.root);
player.load({runs});
</script></body></html>
"""
