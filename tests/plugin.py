import re
import subprocess
import sys
import zipfile
from pathlib import Path


def install_example(folder):
    """Build the package of docs/own-algorithm.md and unpack it. Returns the folder to put on the path."""
    text = (Path(__file__).parent.parent / "docs" / "own-algorithm.md").read_text(encoding="utf-8")
    for name, language in (("climbers.py", "python"), ("pyproject.toml", "toml")):
        (folder / name).write_text(re.search(f"```{language}\n(.*?)```", text, re.DOTALL)[1])
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel"], cwd=folder, check=True)
    with zipfile.ZipFile(next(folder.glob("dist/*.whl"))) as wheel:
        wheel.extractall(folder / "site")
    return str(folder / "site")
