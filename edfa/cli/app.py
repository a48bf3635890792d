"""Start the dashboard."""

import argparse

from edfa.cli.common import add_setting
from edfa.search.settings import Setting


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--share", action="store_true", help="Let others on your network open it, with capped budgets.")
    parser.add_argument("--class-code", metavar="CODE", help="Guests must give it before they see any page.")
    parser.add_argument(
        "--public-url",
        metavar="URL",
        help="Serve behind a proxy at this address. A class code is made if none is given.",
    )
    add_setting(parser, Setting("port", int, "The port to listen on (default: 8501, or the next free one).", 1, 65535))


def run(options: argparse.Namespace) -> int:
    from edfa.ui.server.launch import serve  # Streamlit is slow to import, and only this command needs it

    serve(options.port, options.share, options.public_url, options.class_code)
    return 0
