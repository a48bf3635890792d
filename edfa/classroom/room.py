"""`Room` checks and carries out every action of the host and the students."""

import logging
import queue
import secrets
import threading
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from edfa.algorithms import registry
from edfa.classroom import nicknames, scoring
from edfa.classroom.challenge import KIND_NAMES, MOST_BY_HAND, Challenge, Entry, Kind, Rules, Verdict
from edfa.classroom.store import DELETED, ClassStore
from edfa.io.parse.sol import parse_sol
from edfa.io.text.files import decode
from edfa.model.errors import InputError
from edfa.model.explain.unserved_text import require_servable
from edfa.model.plan.checker import is_customer
from edfa.model.plan.given_plan import GivenPlan
from edfa.model.problem.instance import Instance
from edfa.model.words import listing, shortened
from edfa.search.algorithm import Algorithm

MOST_STUDENTS = 500
MOST_ENTRIES = 50  # of one student in one challenge
SECONDS_BETWEEN_ENTRIES = 2
MOST_FILE_MB = 1
_LONGEST_LABEL = 3  # characters that fit into a dot on the map
_UNSCORED = Verdict([], [], [])
_SCORING_THREADS = 2  # so that one slow entry does not hold up the rest


class Room:
    """One class. Entries that need runs are scored in the background, and scoring resumes after a restart."""

    def __init__(self, store: ClassStore) -> None:
        self.store = store
        self._lock = threading.Lock()
        self._work: queue.Queue[Callable[[], None]] = queue.Queue()
        for challenge in store.challenges():
            if challenge.marks is None:
                self._work.put(partial(self._set_marks, challenge))
            for entry in store.entries(challenge.id):
                if entry.is_waiting:
                    self._work.put(partial(self._score, challenge, entry.id))
        for _ in range(_SCORING_THREADS):
            threading.Thread(target=self._keep_working, daemon=True, name="edfa-scoring").start()

    def wait_until_scored(self) -> None:
        self._work.join()

    def open_challenge(self, instance: Instance, rules: Rules, minutes: float | None = None) -> Challenge:
        _require_playable(instance, rules)
        first_seed = 100 * secrets.randbelow(100) if rules.kind == Kind.LUCK else secrets.randbelow(2**31)
        closes = time.time() + 60 * minutes if minutes else None
        challenge = self._current(self.store.add_challenge(_for_students(instance, rules), rules, first_seed, closes))
        self.store.set_shown(challenge.id, "")
        self._work.put(partial(self._set_marks, challenge))
        return challenge

    def close(self, challenge_id: int) -> None:
        """Accept no more entries, and pause the countdown if there is one."""
        with self._lock:
            if (challenge := self.store.challenge(challenge_id)) and challenge.is_open:
                self.store.set_closing(challenge_id, time.time(), challenge.seconds_left)

    def open_again(self, challenge_id: int) -> None:
        """Accept entries again. A paused countdown goes on, and a countdown that has run out is removed."""
        with self._lock:
            if (challenge := self.store.challenge(challenge_id)) and not challenge.is_open:
                seconds = self.store.paused_seconds(challenge_id)
                self.store.set_closing(challenge_id, time.time() + seconds if seconds else None)

    def extend(self, challenge_id: int, minutes: float) -> None:
        """Add minutes to the time that is left. This also opens a closed challenge."""
        with self._lock:
            if challenge := self.store.challenge(challenge_id):
                seconds = challenge.seconds_left or self.store.paused_seconds(challenge_id)
                self.store.set_closing(challenge_id, time.time() + seconds + 60 * minutes)

    def join(self, nickname: str) -> str:
        """Add a student, and return the secret token that identifies the student from then on."""
        nickname, token = nicknames.tidy(nickname), secrets.token_hex(16)
        with self._lock:
            if len(self.store.students()) >= MOST_STUDENTS:
                raise InputError(f"The class is full: it has {MOST_STUDENTS} students.")
            if not self.store.add_student(nickname, nicknames.key_of(nickname), token):
                raise InputError("That nickname, or one that looks like it, is taken. Choose another nickname.")
        return token

    def hand_in_routes(self, challenge_id: int, token: str, routes: object) -> None:
        """Add a plan that was built by hand. `routes` comes from a browser, and so must be checked."""
        challenge = self._current(challenge_id, Kind.BY_HAND)
        if not (isinstance(routes, list) and all(isinstance(route, list) for route in routes)):
            raise InputError("A plan is a list of routes.")
        _require_sensible_length(challenge, routes)
        if not all(type(stop) is int and is_customer(challenge.instance, stop) for route in routes for stop in route):
            raise InputError("The plan has a stop that is not a customer.")
        plan = GivenPlan(routes, [str(number + 1) for number in range(len(routes))])
        self._add(challenge_id, token, "", scoring.judge_plan(challenge, plan))

    def hand_in_file(self, challenge_id: int, token: str, name: str, data: bytes) -> None:
        challenge = self._current(challenge_id, Kind.HAND_IN)
        if len(data) > MOST_FILE_MB * 2**20:
            raise InputError(f"The file is larger than the limit of {MOST_FILE_MB} MB.")
        plan = parse_sol(decode(data).text, challenge.instance)
        _require_sensible_length(challenge, plan.routes)
        self._add(challenge_id, token, shortened(name, 60), scoring.judge_plan(challenge, plan))

    def hand_in_settings(self, challenge_id: int, token: str, algorithm: Algorithm) -> None:
        challenge = self._current(challenge_id, Kind.TUNE_IT)
        if type(algorithm) not in (type(registry.resolve(name)) for name in challenge.rules.algorithms):
            raise InputError(f"This challenge is for {listing(challenge.rules.algorithms)}.")
        self._add(challenge_id, token, registry.name_of(algorithm), _UNSCORED)

    def run_seed(self, challenge_id: int, token: str) -> None:
        self._current(challenge_id, Kind.LUCK)
        self._add(challenge_id, token, "", _UNSCORED)

    def _current(self, challenge_id: int, kind: Kind | None = None) -> Challenge:
        challenge = self.store.challenge(challenge_id)
        if challenge is None:
            raise InputError(DELETED)
        if kind not in (None, challenge.rules.kind):
            raise InputError(f"This challenge is of another kind: {KIND_NAMES[challenge.rules.kind]}.")
        return challenge

    def _add(self, challenge_id: int, token: str, description: str, verdict: Verdict) -> None:
        with self._lock:
            challenge, student = self._current(challenge_id), self.store.student(token)
            if student is None:
                raise InputError("Join with a nickname first.")
            own = self.store.entries_of(challenge_id, student)
            if own and _is_too_soon(own[-1]) and self._repeats(own[-1], description, verdict):  # a double click
                return
            _require_may_hand_in(challenge, own)
            entry_id = self.store.add_entry(challenge_id, student.id, description, verdict)
        if verdict == _UNSCORED:
            self._work.put(partial(self._score, challenge, entry_id))

    def _repeats(self, entry: Entry, description: str, verdict: Verdict) -> bool:
        has_same_routes = verdict == _UNSCORED or self.store.routes(entry.id) == verdict.routes
        return entry.description == description and has_same_routes

    def _set_marks(self, challenge: Challenge) -> None:
        self.store.set_marks(challenge.id, scoring.marks_for(challenge))

    def _score(self, challenge: Challenge, entry_id: int) -> None:
        entry = self.store.entry(challenge.id, entry_id)
        if entry is None:  # the host has removed it
            return
        try:
            verdict = scoring.run_entry(challenge, entry)
        except Exception as error:  # an installed algorithm may raise anything
            if not threading.main_thread().is_alive():  # the server is stopping, and will try again
                return
            verdict = Verdict([], [f"The run failed: {shortened(str(error), 300)}"], [])
        self.store.set_verdict(entry_id, verdict)

    def _keep_working(self) -> None:
        while True:
            work = self._work.get()
            try:
                work()
            except Exception:
                if threading.main_thread().is_alive():
                    logging.getLogger(__name__).exception("Scoring failed")
            finally:
                self._work.task_done()


def _for_students(instance: Instance, rules: Rules) -> Instance:
    """Return the instance without the host's warnings, and numbered as in the file that students download."""
    plain = replace(instance, left_out=(), warnings=(), margin=0.0).with_origin(absent_numbers=())
    if rules.kind == Kind.BY_HAND and max(map(len, instance.ids[1:])) > _LONGEST_LABEL:
        return replace(plain, ids=(), names=tuple(map(instance.label, range(instance.customers + 1))))
    return plain


def _require_playable(instance: Instance, rules: Rules) -> None:
    require_servable(instance)
    if rules.kind == Kind.BY_HAND and instance.customers > MOST_BY_HAND:
        raise InputError(f"A challenge by hand can have up to {MOST_BY_HAND} customers.")
    if rules.kind == Kind.TUNE_IT and not (rules.algorithms and rules.successors):
        raise InputError("Tuning needs a budget of successors, and at least one algorithm.")
    if rules.kind == Kind.LUCK and len(rules.algorithms) < 2:
        raise InputError("The statistical tests need at least two algorithms.")
    for name in rules.algorithms:
        registry.resolve(name).prepare()


def _require_sensible_length(challenge: Challenge, routes: list[list[int]]) -> None:
    customers = challenge.instance.customers
    if max(len(routes), sum(map(len, routes))) > 2 * customers + 50:
        raise InputError(f"The plan is far too long for {customers} customers.")


def _is_too_soon(last: Entry) -> bool:
    return 0 <= time.time() - last.handed_in < SECONDS_BETWEEN_ENTRIES


def _require_may_hand_in(challenge: Challenge, own: list[Entry]) -> None:
    if not challenge.is_open:
        raise InputError("This challenge is closed.")
    if not own:
        return
    if challenge.rules.kind == Kind.LUCK:
        raise InputError("You have already run your seed.")
    if own[-1].is_waiting:
        raise InputError("Your last entry is still being scored.")
    if len(own) >= MOST_ENTRIES:
        raise InputError(f"You have used all your {MOST_ENTRIES} entries. Your best entry counts.")
    if _is_too_soon(own[-1]):
        raise InputError(f"Wait {SECONDS_BETWEEN_ENTRIES} s between entries, and then hand in again.")
