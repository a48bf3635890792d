"""The package's structure, and that it works when installed."""

import ast
import json
import os
import subprocess
import sys
import tomllib
import zipfile
from pathlib import Path

ROOT = Path(__file__).parent.parent

# A module imports only from its own line and the lines below.
LAYERS = [
    "__main__",
    "cli",
    "ui",
    "plots",
    "lesson stats",
    "experiments",
    "api operators",
    "io",
    "algorithms",
    "search",
    "_kernels",
    "model _version __version__",
]
RANKS = {name: rank for rank, layer in enumerate(LAYERS) for name in layer.split()}
ONLY_IMPORTER = {"streamlit": "ui", "numba": "_kernels"}


def imports(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from ([*node.module.split("."), alias.name] for alias in node.names)


def test_imports_go_down_the_layers():
    for path in set((ROOT / "edfa").rglob("*.py")) - {ROOT / "edfa" / "__init__.py"}:
        own = path.relative_to(ROOT / "edfa").parts[0].removesuffix(".py")
        for package, *rest in imports(path):
            assert ONLY_IMPORTER.get(package, own) == own, path
            if package == "edfa":
                assert RANKS[rest[0]] >= RANKS[own], (path, rest[0])


def test_the_server_is_private_by_default():
    config = tomllib.loads((ROOT / ".streamlit" / "config.toml").read_text())
    assert config["server"]["address"] == "127.0.0.1"
    assert config["browser"]["gatherUsageStats"] is False


def test_a_wheel_works_outside_the_checkout(tmp_path):
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True)
    site = tmp_path / "site"
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(site)
    for name in ("_bundle/app.py", "_bundle/pages/solve.py", "_bundle/.streamlit/config.toml", "ui/assets/mount.js"):
        assert (site / "edfa" / name).is_file()
    done = subprocess.run(
        [sys.executable, "-m", "edfa", "solve", "C101", "--algorithm", "I1", "--json"],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(site)},
        capture_output=True,
        check=True,
    )
    assert json.loads(done.stdout)["vehicles"] == 10
    assert list((site / "edfa" / "_kernels").rglob("*.nbi")), "the kernels of the checkout ran, not those of the wheel"
