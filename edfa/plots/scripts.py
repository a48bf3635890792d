"""The player's script and style as text. Neither Streamlit nor a saved page can fetch a module's imports."""

import re
from pathlib import Path

ASSETS = Path(__file__).parent / "assets"
PLAYER_CSS = (ASSETS / "player.css").read_text(encoding="utf-8")

_IMPORT = re.compile(r'^import \{[^}]*\} from "(.+)";$', re.MULTILINE)
_NAMED_EXPORT = re.compile(r"^export (?!default)", re.MULTILINE)


def bundle(entry: Path) -> str:
    """A JavaScript module and all that it imports, as one module. Their top-level names must therefore differ."""
    parts: dict[Path, str] = {}

    def add(path: Path) -> None:
        source = path.read_text(encoding="utf-8")
        for imported in _IMPORT.findall(source):
            if (other := (path.parent / imported).resolve()) not in parts:
                add(other)
        parts[path] = _NAMED_EXPORT.sub("", _IMPORT.sub("", source))

    add(entry)
    return "\n".join(parts.values())
