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


def add_setting(parser: argparse._ActionsContainer, rule: Setting, default: Any = None) -> None:
    def parse(text: str) -> Any:
        try:
            return rule.parse(text)
        except SettingError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    note = "" if default is None else f" (default: {default})"
    metavar = f"{{{'|'.join(rule.choices)}}}" if rule.choices else "TEXT" if rule.kind is str else "N"
    flag = f"--{rule.name.replace('_', '-')}"
    if rule.kind is bool:
        parser.add_argument(flag, action="store_true", default=default, help=rule.help)
    else:
        parser.add_argument(flag, type=parse, default=default, metavar=metavar, help=rule.help + note)


def say(message: str) -> None:
    with suppress(BrokenPipeError):  # Nobody reads the output, but the work may still be saved.
        print(message, file=sys.stderr, flush=True)


def warn(message: str) -> None:
    say(f"Warning: {message}")


class _Printer(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        (warn if record.levelno >= logging.WARNING else say)(record.getMessage())


@contextmanager
def printing_the_log(with_warnings: bool = True) -> Iterator[None]:
    """Print what the package logs inside the block, such as how it read a file, on standard error."""
    log = logging.getLogger("edfa")
    handler, level = _Printer(), log.level
    handler.addFilter(lambda record: with_warnings or record.levelno < logging.WARNING)
    log.addHandler(handler)
    log.setLevel(logging.INFO)
    try:
        yield
    finally:
        log.removeHandler(handler)
        log.setLevel(level)


def show_progress(message: object) -> None:
    """Overwrite the terminal's last line. An empty message clears it."""
    if sys.stderr.isatty():
        print(f"\r{message!s:<78}\r", end="", file=sys.stderr, flush=True)


@contextmanager
def stop_on_interrupt() -> Iterator[threading.Event]:
    """Yield an event that the first Ctrl-C sets, so that the work can end cleanly. A second Ctrl-C aborts."""
    stop = threading.Event()

    def interrupt(*_: object) -> None:
        stop.set()
        signal.signal(signal.SIGINT, signal.default_int_handler)

    previous = signal.signal(signal.SIGINT, interrupt)
    try:
        yield stop
    finally:
        signal.signal(signal.SIGINT, previous)
