"""Collects JavaScript modules, so that a page can carry them with it and needs no request to load them."""

import base64
import json
import re
from pathlib import Path

ASSETS = Path(__file__).parent / "assets"
TERMS_CSS = (ASSETS / "terms.css").read_text(encoding="utf-8")
PLAYER_CSS = "".join((ASSETS / name).read_text(encoding="utf-8") for name in ("player.css", "race.css"))

_ROOT = Path(__file__).resolve().parents[2]
_RELATIVE_IMPORT = re.compile(r'^((?:import|export)\b[^;"]*)"(\.\.?/[^"]+\.js)";', re.MULTILINE)


def module_name(path: Path) -> str:
    """Return the name by which other modules import this file, such as "edfa/player/assets/player.js"."""
    return path.resolve().relative_to(_ROOT).as_posix()


def module_sources(entry: Path) -> dict[str, str]:
    """Return the source of `entry` and of all that it imports, by name. Each module follows those that it imports.

    A module inside a page has no folder, so each relative path in an import is replaced by that module's name.
    """
    sources: dict[str, str] = {}

    def add(path: Path) -> str:
        name = module_name(path)
        if name not in sources:
            source = path.read_text(encoding="utf-8")
            sources[name] = _RELATIVE_IMPORT.sub(lambda found: f'{found[1]}"{add(path.parent / found[2])}";', source)
        return name

    add(entry)
    return sources


def import_map(entry: Path) -> str:
    """Return the HTML of an import map that holds `entry` and all that it imports."""
    imports = {
        name: f"data:text/javascript;base64,{base64.b64encode(source.encode()).decode()}"
        for name, source in module_sources(entry).items()
    }
    return f'<script type="importmap">{json.dumps({"imports": imports})}</script>'
