"""The only way from a page to a router or a geocoder. Only the host can use one, and only after choosing it."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace

import streamlit as st

from edfa.io.addresses.geocoder import Geocoder
from edfa.io.roads.fetching import Fetcher
from edfa.io.roads.network import Network
from edfa.io.services import Progress
from edfa.model.errors import InputError
from edfa.model.problem.instance import Instance
from edfa.planning import addresses, consent, roads
from edfa.planning.day import Day
from edfa.planning.source import Source
from edfa.ui.server import viewers

_FEW_STOPS = 3  # The times for this many new stops are fetched with an edit. More wait for a click.


class Services:
    """The router and the geocoder that the current viewer may use. A job may use this object from any thread."""

    def __init__(self) -> None:
        self.is_host = not viewers.viewer().is_guest

    def geocoder(self, source: Source) -> Geocoder | None:
        service = consent.given().geocoder if self.is_host else ""
        return Geocoder(service, source.files["stops"].digest) if service else None

    def has_roads(self, source: Source) -> bool:
        return self.is_host and bool(source.roads) and source.roads == consent.given().roads

    def fetcher(self, source: Source, is_hurried: bool = False) -> Fetcher | None:
        return Fetcher(source.roads, is_hurried=is_hurried) if self.has_roads(source) else None

    def for_an_order(self, source: Source) -> Source:
        """Return the source with the position and the travel times of its one new row."""
        unknown = addresses.unknown_addresses(source)
        if len(unknown) == 1 and (geocoder := self.geocoder(source)):
            source = addresses.with_matches(source, dict(geocoder.look_up(unknown)))
        fetcher = self.fetcher(source)
        return roads.with_road_times(source, fetcher) if fetcher else source

    def after_a_step(self, day: Day) -> Day:
        """Fetch the times and shapes that an edit needs. If the router fails, the edit is kept without them."""
        with suppress(InputError):
            if fetcher := self.fetcher(day.source, is_hurried=True):
                day = replace(day, source=roads.with_road_times(day.source, fetcher, _FEW_STOPS))
                day = roads.with_shapes(day, fetcher)
        return day

    def with_any_shapes(self, instance: Instance, source: Source) -> Instance:
        """Let the instance fetch the shapes of its roads, for a plan on the Solve page that no day has stored."""
        with suppress(InputError):
            if fetcher := self.fetcher(source, is_hurried=True):
                return instance.with_origin(roads=Network(fetcher))
        return instance


@contextmanager
def progress_bar() -> Iterator[Progress]:
    bar = st.empty()

    def show(what: str, done: int, total: int) -> None:
        bar.progress(min(done / total, 1.0), f"{what}: {done / total:.0%}")

    yield show
    bar.empty()
