"""How a page carries its JavaScript modules. The JavaScript's own logic is tested in tests/javascript."""

import base64
import json
import re
from pathlib import Path

import pytest

import edfa
from edfa.player.scripts import ASSETS, import_map, module_name, module_sources

COMPONENTS = sorted((Path(edfa.__file__).parent / "ui" / "assets").rglob("*.js"))


@pytest.mark.parametrize("entry", COMPONENTS, ids=module_name)
def test_every_module_comes_after_those_that_it_imports(entry):
    """The browser cannot resolve a path that is left in an import, or the name of a module that comes later."""
    earlier = []
    for name, source in module_sources(entry).items():
        code = re.sub(r"/\*\*.*?\*/", "", source, flags=re.DOTALL)
        assert set(re.findall(r'"([^"\s]+\.js)"', code)) <= set(earlier), name
        earlier.append(name)
    assert earlier[-1] == module_name(entry)


def test_an_import_map_holds_each_module_whole():
    imports = json.loads(re.sub(r"</?script[^>]*>", "", import_map(ASSETS / "move-text.js")))["imports"]
    assert list(imports) == [f"edfa/player/assets/{name}.js" for name in ("format", "moves", "move-text")]
    encoded = imports["edfa/player/assets/format.js"].partition(",")[2]
    assert base64.b64decode(encoded).decode() == (ASSETS / "format.js").read_text(encoding="utf-8")
