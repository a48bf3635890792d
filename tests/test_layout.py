"""The package's structure, and that it works when installed."""

import ast
import json
import os
import re
import subprocess
import sys
import tomllib
import zipfile
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in (ROOT / "edfa").rglob("*.py")
}

# A module imports only from its own line and the lines below.
LAYERS = [
    "__main__",
    "cli",
    "ui",
    "report",
    "plots",
    "lesson stats classroom planning",
    "experiments",
    "api operators",
    "player",
    "io",
    "algorithms",
    "search",
    "_kernels",
    "model _version",
]
RANKS = {name: rank for rank, layer in enumerate(LAYERS) for name in layer.split()}
ONLY_IMPORTER = {"streamlit": "edfa.ui", "numba": "edfa._kernels"}
PLAIN_SEARCH = ("edfa._kernels.plus", "edfa.algorithms.plus.plain")
FLEET_SEARCH = ("edfa._kernels.fleet", "edfa.algorithms.plus.fleet")
PRIVATE_PARTS = {
    r"numba\.core\.(caching|runtime)": "edfa._kernels.jit",
    r"numba\.core\.(?!caching$|runtime$)\w+": "edfa._kernels.pipeline",
    r"llvmlite|numba\.core\.typing\..+": "edfa._kernels.by_reference",
    r"streamlit\.(?!delta_generator$).+": "edfa.ui.server.streamlit_internals",
}


def imports(module):
    """Those inside functions, and those for the type checker, too."""
    for node in ast.walk(ast.parse(MODULES[module].read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            for alias in node.names:
                yield whole if (whole := f"{node.module}.{alias.name}") in MODULES else node.module


def test_imports_go_down_the_layers():
    for module in MODULES.keys() - {"edfa"}:
        for imported in imports(module):
            package, *rest = imported.split(".")
            assert module.startswith(ONLY_IMPORTER.get(package, "")), (module, imported)
            if package == "edfa":
                assert rest, f"{module} imports the public interface, which is above it"
                assert RANKS[rest[0]] >= RANKS[module.split(".")[1]], (module, imported)


def test_planning_and_uploads_do_not_import_experiments():
    for module in MODULES:
        if module.startswith(("edfa.planning", "edfa.ui.upload")):
            assert not [name for name in imports(module) if name.startswith("edfa.experiments")], module


@pytest.mark.parametrize(
    ("importers", "forbidden"),
    [
        (FLEET_SEARCH, PLAIN_SEARCH),
        (PLAIN_SEARCH, FLEET_SEARCH),
        (("edfa._kernels.shared",), PLAIN_SEARCH + FLEET_SEARCH),
    ],
)
def test_the_two_searches_meet_only_in_what_they_share(importers, forbidden):
    imported = {name for module in MODULES if module.startswith(importers) for name in imports(module)}
    assert imported
    assert {name for name in imported if name.startswith(forbidden)} == set()


@pytest.mark.parametrize("parts", PRIVATE_PARTS)
def test_a_librarys_private_parts_are_used_in_one_place(parts):
    users = {module for module in MODULES if any(re.fullmatch(parts, name) for name in imports(module))}
    assert users == {PRIVATE_PARTS[parts]}


def test_no_imports_form_a_circle():
    order = list(TopologicalSorter({module: set(imports(module)) for module in MODULES}).static_order())
    assert order.index("edfa.ui.server.viewers") < order.index("edfa.ui.server.catalogue")


def test_only_the_search_and_the_kernels_look_inside_a_packed_tour():
    reaching_in = re.compile(r"int16|<i2|\._tours\b|solution\._routes\b|tour\w* < 0|abs\(\w*tour")
    found = {module for module, path in MODULES.items() if reaching_in.search(path.read_text(encoding="utf-8"))}
    assert {module.split(".")[1] for module in found} == {"search", "_kernels"}


def test_importing_starts_no_thread():
    script = "import sys, threading; [*map(__import__, sys.argv[1:])]; print(threading.active_count())"
    modules = sorted(MODULES.keys() - {"edfa.__main__"})
    done = subprocess.run([sys.executable, "-c", script, *modules], cwd=ROOT, capture_output=True, check=True)
    assert done.stdout.strip() == b"1"


def test_the_server_is_private_by_default():
    config = tomllib.loads((ROOT / ".streamlit" / "config.toml").read_text())
    assert config["server"]["address"] == "127.0.0.1"
    assert config["browser"]["gatherUsageStats"] is False


def test_a_wheel_works_outside_the_checkout(tmp_path):
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True)
    site = tmp_path / "site"
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(site)
    for name in ("_bundle/app.py", "_bundle/pages/solve.py", "_bundle/.streamlit/config.toml", "ui/assets/player.js"):
        assert (site / "edfa" / name).is_file()
    done = subprocess.run(
        [sys.executable, "-m", "edfa", "solve", "C101", "--algorithm", "I1", "--json"],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(site)},
        capture_output=True,
        check=True,
    )
    assert json.loads(done.stdout)["vehicles"] == 10
    # An import alone leaves a __pycache__, but only a kernel that ran leaves its index there.
    assert list((site / "edfa" / "_kernels").rglob("*i1_start*.nbi")), "the checkout's kernels ran, not the wheel's"


def test_no_pattern_repeats_a_group_possessively():
    """Early releases of Python 3.11, such as Debian 12's, match such a pattern wrongly. An atomic group is safe."""
    possessive = re.compile(r"(?<!\\)\)(?:[*+?]|\{+[\d,]+\}+)\+")
    assert [name for name, path in MODULES.items() if possessive.search(path.read_text(encoding="utf-8"))] == []
