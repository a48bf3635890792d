"""Where the dashboard's scripts and the sample instances lie."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent.parent

# A checkout keeps them beside the package, a wheel inside it.
BUNDLE = _PACKAGE / "_bundle" if (_PACKAGE / "_bundle").is_dir() else _PACKAGE.parent
SAMPLES = BUNDLE / "sample_instances"
