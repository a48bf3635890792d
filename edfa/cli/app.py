"""Start the dashboard."""

import argparse

from edfa.cli.common import add_setting
from edfa.search.settings import Setting


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_setting(parser, Setting("share", bool, "Let in others on your network who have the printed class code."), False)
    parser.add_argument("--public-url", metavar="URL", help="Share the dashboard through a proxy at this address.")
    code = parser.add_mutually_exclusive_group()
    code.add_argument("--class-code", metavar="CODE", help="Use this class code instead of one that EDFA makes.")
    add_setting(code, Setting("no_class_code", bool, "Let in everyone who can reach the server."), False)
    add_setting(parser, Setting("port", int, "The port to listen on (default: 8501, or the next free one).", 1, 65535))


def run(options: argparse.Namespace) -> int:
    from edfa.ui.server.launch import serve  # Streamlit is slow to import, and only this command needs it

    serve(options.port, options.share, options.public_url, options.class_code, options.no_class_code)
    return 0
