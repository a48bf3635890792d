"""Writes a single HTML file that plays runs without a server."""

import html
import json
from collections.abc import Sequence

from edfa.player.scripts import ASSETS, PLAYER_CSS, import_map, module_name


def replay_page(title: str, replays: Sequence[str]) -> str:
    """Return the HTML of a page that plays the runs side by side. Each of `replays` is the JSON text of a replay."""
    player = ASSETS / "player.js"
    runs = json.dumps([{"id": str(index), "replay": text} for index, text in enumerate(replays)])
    runs = runs.replace("<", "\\u003c")  # so that no label can close the script element
    return f"""<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>{html.escape(title)}</title>
<style>:root {{ color-scheme: light dark; font: 15px sans-serif; }} body {{ margin: 1rem; }}
{PLAYER_CSS}</style>{import_map(player)}</head>
<body><h3>{html.escape(title)}</h3><script type="module">
import {{ Player }} from "{module_name(player)}";
const player = new Player({{ linked: true }});
document.body.append(player.root);
player.load({runs});
</script></body></html>
"""
