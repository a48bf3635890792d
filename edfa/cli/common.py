"""Arguments and output that several commands share."""

import argparse
import logging
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from edfa.model.errors import SettingError
from edfa.search.settings import Setting

_WARNING = "Warning: "


def add_setting(parser: argparse._ActionsContainer, rule: Setting, default: Any = None) -> None:
    def parse(text: str) -> Any:
        try:
            return rule.parse(text)
        except SettingError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    note = "" if default is None else f" (default: {default})"
    metavar = "TEXT" if rule.kind is str else "N"
    if rule.choices:
        metavar = f"{{{'|'.join(rule.choices)}}}"
    flag = f"--{rule.name.replace('_', '-')}"
    if rule.kind is bool:
        parser.add_argument(flag, action="store_true", default=default, help=rule.help)
        return
    parser.add_argument(flag, type=parse, default=default, metavar=metavar, help=rule.help + note)


def say(message: str) -> None:
    with suppress(BrokenPipeError):  # nobody listens, but the work may still be saved
        print(message, file=sys.stderr, flush=True)


def warn(message: str) -> None:
    say(f"{_WARNING}{message}")


class _Formatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        return f"{_WARNING if record.levelno >= logging.WARNING else ''}{record.getMessage()}"


@contextmanager
def saying_the_log(with_warnings: bool = True) -> Iterator[None]:
    """What the package logs meanwhile, such as how it read a file, goes to standard error."""
    log = logging.getLogger("edfa")
    handler, level = logging.StreamHandler(sys.stderr), log.level
    handler.addFilter(lambda record: with_warnings or record.levelno < logging.WARNING)
    handler.setFormatter(_Formatter())
    log.addHandler(handler)
    log.setLevel(logging.INFO)
    try:
        yield
    finally:
        log.removeHandler(handler)
        log.setLevel(level)


def show_progress(message: str) -> None:
    """Overwrite the terminal's last line. An empty message clears it."""
    if sys.stderr.isatty():
        print(f"\r{message:<78}\r", end="", file=sys.stderr, flush=True)


@contextmanager
def stop_on_interrupt() -> Iterator[threading.Event]:
    """The first Ctrl-C sets the event, so that work can end in good order. A second one aborts."""
    stop = threading.Event()

    def interrupt(*_: object) -> None:
        stop.set()
        signal.signal(signal.SIGINT, signal.default_int_handler)

    previous = signal.signal(signal.SIGINT, interrupt)
    try:
        yield stop
    finally:
        signal.signal(signal.SIGINT, previous)
