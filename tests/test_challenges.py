"""A class's challenges: scoring, the board, the limits, and what is kept."""

import csv
import shutil
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import edfa
from edfa.classroom import room as rooms
from edfa.classroom import scoring
from edfa.classroom.board import entries_csv, leaderboard
from edfa.classroom.challenge import Kind, Rules, Verdict
from edfa.classroom.luck import room_verdict
from edfa.classroom.room import Room
from edfa.classroom.showing import ClassSwarm, class_plans
from edfa.classroom.store import ClassStore
from edfa.io.write.solomon import solomon_text
from edfa.lesson.puzzle import puzzle

BEST = [[5, 6, 7, 8], [1, 3, 2, 4]]  # of the puzzle: 2 vehicles and 225.03
THREE = [[5, 6, 7, 8], [1, 3, 2], [4]]
LATE = [[8, 7, 6, 5], [1, 3, 2, 4]]
TUNING = Rules(Kind.TUNE_IT, algorithms=("HR-OF", "SA"), successors=300)


@pytest.fixture
def room(tmp_path, monkeypatch):
    monkeypatch.setattr(rooms, "SECONDS_BETWEEN_ENTRIES", 0)
    monkeypatch.setattr(scoring, "_PLUS_SUCCESSORS", 2000)
    room = Room(ClassStore(tmp_path / "classroom.sqlite"))
    yield room
    room.wait_until_scored()


def board(room, challenge):
    room.wait_until_scored()
    rows = leaderboard(room.store.challenge(challenge.id), room.store.entries(challenge.id))
    return [(row.place, row.name) for row in rows if row.entry], [row for row in rows if not row.entry]


def test_the_best_entry_stands_ties_share_a_place_and_a_broken_rule_has_none(room):
    challenge = room.open_challenge(puzzle(), Rules(Kind.BY_HAND))
    tokens = {name: room.join(name) for name in ("Ada", "Bo", "Cy", "Di")}
    for name, routes in (("Di", LATE), ("Cy", THREE), ("Bo", BEST), ("Ada", BEST[::-1]), ("Bo", LATE), ("Bo", THREE)):
        room.hand_in_routes(challenge.id, tokens[name], routes)
    students, marks = board(room, challenge)
    assert students == [(1, "Bo"), (1, "Ada"), (3, "Cy"), (None, "Di")]
    assert (marks[0].name.split(",")[0], round(marks[0].score.distance, 2)) == ("EDFA+", 225.03)
    entries = room.store.entries(challenge.id)
    assert entries[0].faults == list(edfa.check(puzzle(), LATE).violations)
    room.store.remove_entry(entries[2].id)
    assert board(room, challenge)[0] == [(1, "Ada"), (2, "Cy"), (2, "Bo"), (None, "Di")]


def test_a_file_for_the_instance_that_students_download(room, read):
    instance = edfa.load("R101", rounding="tenths").without([3])
    challenge, token = room.open_challenge(instance, Rules(Kind.HAND_IN, "distance")), room.join("=Ada")
    plan = edfa.solve(read(solomon_text(challenge.instance), rounding="tenths"), "I1").best
    text = "".join(f"Route #{k}: {' '.join(map(str, route))}\n" for k, route in enumerate(plan.routes, start=1))
    room.hand_in_file(challenge.id, token, "mine.sol", f"{text}Cost 1".encode("utf-16"))
    room.hand_in_file(challenge.id, token, "short.sol", text.partition("\n")[2].encode())
    with pytest.raises(edfa.InputError, match="has no routes"):
        room.hand_in_file(challenge.id, token, "notes.txt", b"hello")
    first, second = csv.DictReader(entries_csv(challenge, room.store).splitlines())
    assert (first["nickname"], first["rank"], float(first["distance"])) == ("'=Ada", "1", plan.distance)
    assert (second["rank"], second["broken_rules"][:29]) == ("", "The plan does not visit stops")


def test_the_best_known_of_the_challenges_convention_is_a_mark(room):
    challenge = room.open_challenge(edfa.load("R101.25", rounding="tenths"), Rules(Kind.BY_HAND, "distance"))
    marks = board(room, challenge)[1]
    assert ("Best known" in marks[0].name, marks[0].score.distance) == (True, 617.1)
    assert all(variant in " ".join(mark.name for mark in marks) for variant in ("HR-OF", "HR-HD", "FR-OF", "FR-HD"))


def test_tuning_is_scored_on_the_challenges_own_seeds_and_budget(room):
    instance = edfa.load("RC105.25")
    challenge, other = (room.open_challenge(instance, TUNING) for _ in range(2))
    room.hand_in_settings(challenge.id, room.join("Ada"), edfa.Firefly(population=5))
    room.wait_until_scored()
    (entry,) = room.store.entries(challenge.id)
    seeds = range(challenge.first_seed, challenge.first_seed + 3)
    plans = [edfa.solve(instance, "HR-OF:population=5", seed=seed, successors=300).best for seed in seeds]
    assert entry.score.distance == pytest.approx(sum(plan.distance for plan in plans) / 3)
    assert room.store.routes(entry.id) == min(plans).routes
    assert other.first_seed != challenge.first_seed
    with pytest.raises(edfa.InputError, match="is for HR-OF and SA"):
        room.hand_in_settings(challenge.id, room.join("Bo"), edfa.EdfaPlus())


def test_a_run_that_takes_too_long_has_no_rank(room, monkeypatch):
    challenge = room.open_challenge(edfa.load("RC105.25"), TUNING)
    room.wait_until_scored()
    monkeypatch.setattr(scoring, "MOST_SECONDS", 1e-9)
    room.hand_in_settings(challenge.id, room.join("Ada"), edfa.Firefly())
    assert board(room, challenge)[0] == [(None, "Ada")]
    assert "was stopped" in room.store.entries(challenge.id)[0].faults[0]


def test_an_entry_that_a_restart_cut_off_is_scored_afterwards(room):
    challenge, token = room.open_challenge(edfa.load("RC105.25"), TUNING), room.join("Ada")
    room.store.add_entry(challenge.id, room.store.student(token).id, "SA:hot=1.0", Verdict([], [], []))
    with pytest.raises(edfa.InputError, match="still being scored"):
        room.hand_in_settings(challenge.id, token, edfa.Firefly())
    assert board(Room(room.store), challenge)[0] == [(1, "Ada")]


def test_each_student_runs_one_seed_of_their_own(room):
    challenge = room.open_challenge(edfa.load("R105.50"), Rules(Kind.LUCK, algorithms=("HR-OF", "FR-HD")))
    tokens = [room.join(name) for name in "ABCDEF"]
    for token in tokens:
        room.run_seed(challenge.id, token)
    with pytest.raises(edfa.InputError, match="You have already run your seed"):
        room.run_seed(challenge.id, tokens[0])
    room.wait_until_scored()
    runs, sentences = room_verdict(challenge, room.store.entries(challenge.id))
    last = runs.iloc[-1]
    assert (runs["seed"].nunique(), len(runs)) == (6, 12)
    assert last["distance"] == edfa.solve(challenge.instance, "FR-HD", seed=int(last["seed"])).best.distance
    ranks = runs.set_index(["algorithm", "seed"])[["vehicles", "distance"]].apply(tuple, axis=1)
    assert f"HR-OF wins {(ranks['HR-OF'] < ranks['FR-HD']).sum()}," in sentences[0]


def test_a_swarm_starts_from_the_plans_up_to_the_one_that_was_shown(room):
    challenge = room.open_challenge(puzzle(), Rules(Kind.BY_HAND))
    for name, routes in (("Ada", [[stop] for stop in range(1, 9)]), ("Bo", LATE), ("Cy", THREE), ("Di", BEST)):
        room.hand_in_routes(challenge.id, room.join(name), routes)
    swarm = ClassSwarm(plans=class_plans(challenge, room.store, room.store.entries(challenge.id)[2].id))
    first, *_, last = edfa.solve(puzzle(), swarm).history
    assert (swarm._member_names(), first.swarm[0].routes, first.swarm[1].vehicles) == (["Cy", "Ada"], THREE, 8)
    assert last.swarm[1].vehicles < 8


@pytest.mark.parametrize("name", ["anna l", "ANNA  L.", "Ánna L", "Аnnа L", "Anna I", "An\u200bna L", "Ａnna L"])
def test_nobody_enters_under_anothers_name(room, name):
    room.join("Anna L")
    with pytest.raises(edfa.InputError, match="is taken"):
        room.join(name)


@pytest.mark.parametrize("name", ["", " \u200b\u3164", "...", "x" * 21, "best  KNOWN", "hr-of"])
def test_nicknames_that_are_refused(room, name):
    with pytest.raises(edfa.InputError):
        room.join(name)
    assert not room.store.students()


@pytest.mark.parametrize(
    "routes", [None, "12", [1, 2], [[1.5]], [[True]], [[0]], [[9]], [[[1]]], [[1] * 999], [[]] * 999]
)
def test_whatever_a_browser_sends_is_a_plan_or_is_refused(room, routes):
    challenge = room.open_challenge(puzzle(), Rules(Kind.BY_HAND))
    with pytest.raises(edfa.InputError):
        room.hand_in_routes(challenge.id, room.join("Ada"), routes)
    assert not room.store.entries(challenge.id)


def test_the_limits_on_entries(room, monkeypatch):
    challenge, token = room.open_challenge(puzzle(), Rules(Kind.BY_HAND), minutes=5), room.join("Ada")

    def refused(message, token=token):
        with pytest.raises(edfa.InputError, match=message):
            room.hand_in_routes(challenge.id, token, BEST)

    refused("Join with a nickname", "f" * 32)
    room.hand_in_routes(challenge.id, token, THREE)
    monkeypatch.setattr(rooms, "SECONDS_BETWEEN_ENTRIES", 600)
    room.hand_in_routes(challenge.id, token, THREE)  # a double click is no second entry, and no error
    refused("Wait 600 s")
    monkeypatch.setattr(rooms, "MOST_ENTRIES", 1)
    refused("used all your 1 entries")
    assert 0 < room.store.challenge(challenge.id).seconds_left <= 300
    room.store.set_closing(challenge.id, time.time())
    refused("is closed", room.join("Bo"))
    with pytest.raises(edfa.InputError, match="another kind"):
        room.hand_in_file(challenge.id, token, "x.sol", b"Route #1: 1")
    with pytest.raises(edfa.InputError, match="up to 25 customers"):
        room.open_challenge(edfa.load("R101.50"), Rules(Kind.BY_HAND))
    assert len(room.store.entries(challenge.id)) == 1


def test_closing_pauses_the_countdown_also_over_a_restart(room, tmp_path, monkeypatch):
    now = [time.time() // 1]
    monkeypatch.setattr(time, "time", lambda: now[0])
    number = room.open_challenge(puzzle(), Rules(Kind.BY_HAND), minutes=5).id
    room.wait_until_scored()

    def seconds_left_after(seconds, action, *arguments):
        now[0] += seconds
        action(number, *arguments)
        return room.store.challenge(number).seconds_left

    assert seconds_left_after(100, room.close) == 0
    assert seconds_left_after(1, room.close) == 0  # a double click
    room = Room(ClassStore(tmp_path / "classroom.sqlite"))
    assert seconds_left_after(1000, room.open_again) == 200
    assert seconds_left_after(1, room.open_again) == 199
    assert seconds_left_after(9, room.close) == 0
    assert seconds_left_after(1000, room.extend, 2) == 190 + 120
    assert seconds_left_after(1000, room.open_again) is None  # the countdown had run out
    assert seconds_left_after(1, room.close) == 0
    assert seconds_left_after(1, room.open_again) is None


def test_one_thing_is_shown_at_a_time_and_a_new_challenge_ends_it(room):
    for challenge in [room.open_challenge(puzzle(), Rules(Kind.BY_HAND)) for _ in range(2)]:
        room.store.set_shown(challenge.id, "plans:1")
    assert [challenge.shown for challenge in room.store.challenges()] == ["plans:1", ""]
    room.open_challenge(puzzle(), Rules(Kind.BY_HAND))
    assert not any(challenge.shown for challenge in room.store.challenges())


def test_no_entry_is_lost_when_all_hand_in_at_once(room):
    challenge = room.open_challenge(puzzle(), Rules(Kind.BY_HAND))
    with ThreadPoolExecutor(30) as pool:
        list(pool.map(lambda number: room.hand_in_routes(challenge.id, room.join(f"S{number}"), BEST), range(30)))
    assert len(board(room, challenge)[0]) == 30


def test_a_removed_students_name_is_free_and_their_token_is_void(room):
    challenge, token = room.open_challenge(puzzle(), Rules(Kind.BY_HAND)), room.join("Ada")
    room.hand_in_routes(challenge.id, token, BEST)
    room.store.remove_student(room.store.student(token).id)
    room.join("Ada")
    assert (room.store.student(token), room.store.entries(challenge.id)) == (None, [])


def test_removals_are_counted_and_a_refused_nickname_is_no_removal(room):
    challenge = room.open_challenge(puzzle(), Rules(Kind.BY_HAND))
    room.hand_in_routes(challenge.id, room.join("Ada"), BEST)
    with pytest.raises(ValueError, match="is taken"):
        room.join("ADA")
    room.join("Bo")
    assert room.store.removals() == 0
    room.store.remove_student(room.store.students()[0].id)
    assert room.store.removals() == 2  # Ada and her entry


def test_a_classroom_of_format_1_opens_whole(tmp_path):
    folder = Path(__file__).parent / "stored" / "classroom-1"
    store = ClassStore(Path(shutil.copy(folder / "classroom.sqlite", tmp_path)))
    tuning, by_hand = store.challenges()
    assert (store.student("a" * 32).nickname, store.setting("class code", ""), tuning.rules) == (
        "Zoë",
        "ABCD-2345",
        TUNING,
    )
    assert (by_hand.instance.digest, by_hand.is_open, len(by_hand.marks)) == (puzzle().digest, False, 5)
    first, second = store.entries(by_hand.id)
    assert (store.routes(first.id), round(first.score.distance, 2), second.counts) == (BEST, 225.03, False)
    assert len(store.entries(tuning.id)[0].scores) == 3
