"""Writes a single HTML file that plays a run or a race without a server."""

import html
import json
from collections.abc import Sequence

from edfa.model.words import full_listing
from edfa.player.glossary import GLOSSARY
from edfa.player.scripts import ASSETS, PLAYER_CSS, TERMS_CSS, import_map, module_name
from edfa.search.result import SearchResult

MOST_LANES = 4


def replay_page(results: Sequence[SearchResult], replays: Sequence[str], linked: bool = True) -> str:
    """Return the page's HTML. `replays` has the JSON text of each result's replay.

    With `linked`, the player keeps its place in the page's address. A page inside a notebook has no address.
    """
    player, first = ASSETS / "player.js", results[0]
    title = f"{full_listing(result.algorithm for result in results)} on {first.instance.name}, seed {first.seed}"
    runs = json.dumps([{"id": str(index), "replay": text} for index, text in enumerate(replays)])
    runs = runs.replace("<", "\\u003c")  # so that no label can close the script element
    return f"""<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>{html.escape(title)}</title>
<style>:root {{ color-scheme: light dark; font: 15px sans-serif; background: Canvas; --around: 75px; }}
body {{ margin: 1rem; }} h3 {{ margin: 0 0 0.6rem; }}
{PLAYER_CSS}{TERMS_CSS}</style>{import_map(player)}</head>
<body><h3>{html.escape(title)}</h3><script type="module">
import {{ Player }} from "{module_name(player)}";
const player = new Player({json.dumps({"linked": linked, "glossary": GLOSSARY})});
document.body.append(player.root);
player.load({runs});
</script></body></html>
"""
