"""The player's script and style, and a single HTML file that plays runs without a server."""

import html
import json
from collections.abc import Sequence
from pathlib import Path

_ASSETS = Path(__file__).parent / "assets"
PLAYER_JS = "".join((_ASSETS / name).read_text(encoding="utf-8") for name in ("story.js", "lane.js", "player.js"))
PLAYER_CSS = (_ASSETS / "player.css").read_text(encoding="utf-8")


def replay_page(title: str, replays: Sequence[str]) -> str:
    """`replays` are JSON texts of `replay`."""
    from plotly.offline import get_plotlyjs  # slow to import

    lanes = json.dumps([{"id": str(index), "replay": text} for index, text in enumerate(replays)])
    lanes = lanes.replace("<", "\\u003c")  # so that no label can close the script element
    return f"""<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>{html.escape(title)}</title>
<style>:root {{ color-scheme: light dark; font: 15px sans-serif; }} body {{ margin: 1rem 1.5rem; }}
{PLAYER_CSS}</style><script>{get_plotlyjs()}</script></head>
<body><h3>{html.escape(title)}</h3><script type="module">{PLAYER_JS}
const player = new Player();
document.body.append(player.root);
player.load(window.Plotly, {lanes});
</script></body></html>
"""
