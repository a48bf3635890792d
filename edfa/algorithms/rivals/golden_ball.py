"""Golden Ball (Osaba, Diaz and Onieva 2014), on the paper's operator."""

from dataclasses import dataclass, replace
from typing import ClassVar

from edfa.algorithms.paper.operators import OperatorSettings, PaperOperators
from edfa.model.plan.solution import Solution
from edfa.search.algorithm import Algorithm, Search
from edfa.search.lineage import Lineage, Origin, Passed
from edfa.search.run import Run
from edfa.search.settings import setting
from edfa.search.swarm import NOBODY, Swarm, with_lineage

Teams = list[list[int]]


@dataclass(frozen=True, kw_only=True)
class GoldenBall(Algorithm, OperatorSettings):
    """Teams of plans train, play a league, and trade players. A generation is one matchday."""

    member: ClassVar[str] = "player"

    teams: int = setting(4, "The number of teams.", low=2, high=30)
    players: int = setting(12, "The number of players in each team. Each player is one whole plan.", low=1, high=30)
    good_share: float = setting(
        0.5,
        "The share of players that start from Solomon's I1 heuristic.",
        low=0,
        high=1,
        label="Share that starts from a good plan",
    )
    varied_coaches: bool = setting(
        True, "Each team has its own way to choose the customers to eject.", label="Teams train in different ways"
    )
    drills: int = setting(
        6,
        "A training ends after this many successors in a row without a gain.",
        low=1,
        high=1000,
        label="Tries in a training",
    )
    patience: int = setting(
        3,
        "After this many trainings without a gain, a player copies routes from the team's best player. After twice "
        "as many, the player changes team.",
        low=1,
        high=100,
        label="Trainings without a gain",
    )

    def search(self, run: Run) -> Search:
        pools = ("random-route", "smallest-routes", "farthest") if self.varied_coaches else (self.pool,)
        methods = [PaperOperators(run, replace(self, pool=pool)) for pool in pools]
        squad = methods[0].population(self.teams * self.players, self.good_share)
        yield squad
        teams = run.rng.permutation(len(squad)).reshape(self.teams, -1).tolist()
        coaches, idle = [methods[team % len(methods)] for team in range(self.teams)], [0] * len(squad)
        matchdays = league(self.teams)
        while not run.finished:
            points = [0] * self.teams
            for _half_season in range(2):
                for matches in matchdays:
                    trained = self._train(run, squad, teams, coaches, idle)
                    for home, away in matches:
                        lead = goal_difference([squad[i] for i in teams[home]], [squad[i] for i in teams[away]])
                        points[home] += 3 if lead > 0 else lead == 0
                        points[away] += 3 if lead < 0 else lead == 0
                    yield trained
                table = sorted(range(self.teams), key=lambda team: -points[team])
                transfer(squad, [teams[team] for team in table])
                for team in table[(self.teams + 1) // 2 :]:
                    coaches[team] = methods[int(run.rng.integers(len(methods)))]

    def _train(
        self, run: Run, squad: list[Solution], teams: Teams, coaches: list[PaperOperators], idle: list[int]
    ) -> Swarm:
        taught_by, origins = [NOBODY] * len(squad), []
        for team, coach in zip(teams, coaches, strict=True):
            captain = min(team, key=squad.__getitem__)
            for i in team:
                plan, origin = squad[i], Origin(i, Passed.ALONE, squad[i])
                if idle[i] >= self.patience and i != captain:  # the authors call this a custom training
                    plan = coach.crossover(plan, squad[captain])
                    taught_by[i], origin = captain, Origin(i, Passed.ROUTES, squad[i], squad[captain])
                misses = 0
                while misses < self.drills and not run.interrupted:
                    trial = coach.successor(plan)
                    plan, misses = trial, 0 if trial < plan else misses + 1
                idle[i] += 1
                if plan < squad[i]:
                    squad[i], idle[i] = plan, 0
                    origins.append(origin)
        for number, team in enumerate(teams):
            for place, i in enumerate(team):
                if idle[i] >= 2 * self.patience:  # the authors call this a special transfer
                    other = teams[(number + int(run.rng.integers(1, len(teams)))) % len(teams)]
                    team[place], other[place], idle[i] = other[place], i, 0
        return with_lineage(Swarm.of(squad, taught_by), Lineage(origins=origins))


def league(teams: int) -> list[list[tuple[int, int]]]:
    """Return the matchdays on which every team meets every other once, by the circle method."""
    circle, days = list(range(teams + teams % 2)), []
    for _ in circle[1:]:
        pairs = zip(circle[: len(circle) // 2], reversed(circle), strict=False)
        days.append([pair for pair in pairs if teams not in pair])
        circle.insert(1, circle.pop())
    return days


def goal_difference(home: list[Solution], away: list[Solution]) -> int:
    """Return the home team's lead. Players are paired by their rank, and the better of each pair scores a goal."""
    return sum((ours < theirs) - (theirs < ours) for ours, theirs in zip(sorted(home), sorted(away), strict=True))


def transfer(squad: list[Solution], table: Teams) -> None:
    """Let the k-th best team trade its k-th worst player for the k-th best player of the k-th worst team."""
    for team in table:
        team.sort(key=squad.__getitem__)
    for k in range(min(len(table) // 2, len(table[0]))):
        rich, poor = table[k], table[-1 - k]
        rich[-1 - k], poor[k] = poor[k], rich[-1 - k]
