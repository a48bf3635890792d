"""Finds the folders of the dashboard's scripts and of the sample instances."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent.parent

# A checkout keeps them beside the package, a wheel inside it.
BUNDLE = _PACKAGE / "_bundle" if (_PACKAGE / "_bundle").is_dir() else _PACKAGE.parent
SAMPLES = BUNDLE / "sample_instances"
