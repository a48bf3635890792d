"""Starts Streamlit on the dashboard, wherever the package is installed."""

from streamlit.web import cli

from edfa._paths import BUNDLE


def serve(port: int | None) -> None:
    flags = [f"--server.port={port}"] if port else []
    cli.main(["run", str(BUNDLE / "app.py"), *flags], standalone_mode=False)
