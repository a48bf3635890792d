"""The arguments that say which instance to read, and how."""

import argparse

from edfa.instance import Instance
from edfa.loading import load


def add_reading_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading the instance")
    group.add_argument("--capacity", type=float, metavar="Q", help="What one vehicle carries.")
    group.add_argument("--vehicles", type=int, metavar="K", help="The size of the fleet.")


def read_instance(source: str, options: argparse.Namespace) -> Instance:
    return load(source, capacity=options.capacity, vehicles=options.vehicles)
