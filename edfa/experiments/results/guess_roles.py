"""Guesses which columns name the problems, the algorithms, the measures and the runs, and which hold results."""

import re
from collections import defaultdict

from edfa.experiments.results.guess_measures import REFERENCE, SIZE, is_measure, key_of
from edfa.experiments.results.guess_rows import SUMMARY
from edfa.experiments.results.mapping import Question, Role
from edfa.experiments.results.runs import has_run_columns
from edfa.experiments.results.sheet import PROBLEM, ResultSheet
from edfa.model.errors import InputError
from edfa.model.words import listing, quoted

_SURELY_ALGORITHM = r"alg|algo|algorit(hme?|hmus|mo)|solver|m[eé]th?od[eo]?|(meta)?heuristic|verfahren"
_MAYBE_ALGORITHM = "approach|variant|model|classifier|optimi[sz]er|config(uration)?|strategy|technique"
_ALGORITHM = re.compile(rf"({_SURELY_ALGORITHM}|{_MAYBE_ALGORITHM})(s|name|id)?")
_RUN = re.compile(r"(run|seed|trial|rep|repeat|repetition|replicat(e|ion)|fold|lauf)(id|no|nr|number|index)?")
_METRIC = re.compile(
    r"(m[eé]tri[ck]a?|mea?sure|kennzahl|indicator|statistic|variable|kpi|criterion|quantity)(name|type|id)?"
)


_RUN_ROLES: dict[str, Role] = {
    "instance": "problem",
    "algorithm": "algorithm",
    "vehicles": "result",
    "distance": "result",
}
_WHICH = "the algorithms or the problems"


def guess_roles(sheet: ResultSheet, given: dict[str, Role], measure: str) -> tuple[list[Role], Question]:
    """Guess the role of each column that the user has not `given` one. The question has no text if all is clear."""
    places = {title.lower(): k for k, title in enumerate(sheet.titles)} | {t: k for k, t in enumerate(sheet.titles)}
    if unknown := [title for title in given if title not in places and title.lower() not in places]:
        raise InputError(f"There is no column {quoted(unknown[0])} in the table. It has {listing(sheet.titles, 30)}.")
    fixed = {places.get(title, places.get(title.lower(), 0)): role for title, role in given.items()}
    free, is_runs_table = [k for k in range(len(sheet.header)) if k not in fixed], has_run_columns(sheet)
    roles = [fixed.get(k) or _role_by_header(sheet, k, is_runs_table) for k in range(len(sheet.header))]
    doubts = {}
    if not is_runs_table:
        doubts = _find_algorithms(sheet, roles, free)
        _find_problems(sheet, roles, free)
    doubts |= _find_factors(sheet, roles, free, measure)
    text = " ".join(f"Does the column {quoted(sheet.titles[k])} name {what}?" for k, what in doubts.items())
    return roles, Question("columns", text, given | {sheet.titles[k]: roles[k] for k in doubts})


def is_runs_layout(sheet: ResultSheet, roles: list[Role]) -> bool:
    """Tell whether the roles are those of a runs CSV, in which only instance and algorithm name a row."""
    pairs = zip(map(key_of, sheet.header), roles, strict=True)
    return has_run_columns(sheet) and all(
        role == _RUN_ROLES[key] if key in _RUN_ROLES else role in ("run", "result", "ignored") for key, role in pairs
    )


def _role_by_header(sheet: ResultSheet, column: int, is_runs_table: bool) -> Role:
    key, cells, is_numeric = key_of(sheet.header[column]), sheet.texts(column), sheet.is_numeric(column)
    if _RUN.fullmatch(key) and not sheet.groups[column]:
        return "run"
    if is_runs_table:
        return _RUN_ROLES.get(key, "result" if is_numeric else "ignored")
    if _ALGORITHM.fullmatch(key) and (not is_numeric or sheet.repeats([column])):
        return "algorithm"
    is_row_count = column == 0 and len(cells) > 3 and cells == [str(number + 1) for number in range(len(cells))]
    if is_row_count or (PROBLEM.fullmatch(key) and (column < 2 or (key and not is_numeric))):
        return "problem"
    if is_numeric:
        return "problem" if re.fullmatch("(instance|problem|dataset)(id|no)?", key) else "result"
    names = set(filter(None, cells))
    is_list = len(names) > 1 and sheet.repeats([column]) and all(map(is_measure, names))
    return "measure" if _METRIC.fullmatch(key) or is_list else "ignored"


def _find_algorithms(sheet: ResultSheet, roles: list[Role], free: list[int]) -> dict[int, str]:
    """Look for a column of the algorithms' names where the header leaves it open. Returns the columns in doubt."""
    results = [sheet.titles[k] for k, role in enumerate(roles) if role == "result"]
    seems_long = len(results) == 1 or any(map(is_measure, results))
    for k in free:
        if roles[k] == "algorithm" and not seems_long and sheet.count([k]) == 1:
            roles[k] = "ignored"  # It is a remark on all rows of a wide table.
    names = [k for k, role in enumerate(roles) if role in ("problem", "ignored") and _has_names(sheet, k)]
    names = [k for k in names if sheet.repeats([k]) and sheet.count([k]) > 1]
    unknown = [k for k in names if k in free and (roles[k] == "ignored" or key_of(sheet.header[k]) == "name")]
    if "algorithm" not in roles and seems_long and unknown and len(names) > 1:
        # This is a long table in any language. Its problems are usually numbered, and more than its algorithms.
        k = min(unknown, key=lambda k: (sheet.is_numbered(k), sheet.count([k])))
        roles[k] = "algorithm"
        return {} if all(roles[o] == "problem" or sheet.is_numbered(o) for o in names if o != k) else {k: _WHICH}
    key = key_of(sheet.header[0])
    has_clear_title = re.match(_SURELY_ALGORITHM, key) or PROBLEM.fullmatch(key or "-")
    if 0 in free and not sheet.repeats([0]) and not has_clear_title:
        heads_problems = len(results) > len(sheet.rows) and all(re.search(r"\d", title) for title in results)
        if roles[0] == "algorithm" or (heads_problems and roles[0] != "result" and not sheet.is_numbered(0)):
            roles[0] = "algorithm"
            return {0: _WHICH}
    return {}


def _find_problems(sheet: ResultSheet, roles: list[Role], free: list[int]) -> None:
    """Mark the columns that name the problems. A further column counts only if it tells more problems apart."""
    sheet = sheet.without_rows([row.number for row in sheet.rows if SUMMARY.fullmatch(row.cells[0][:100])], None)
    is_long = any(role == "algorithm" and sheet.repeats([k]) for k, role in enumerate(roles))
    sizes = [k for k in free if SIZE.fullmatch(key_of(sheet.titles[k])) and roles[k] == "result"]
    named = [k for k in free if roles[k] == "problem"]
    texts = [k for k in free if roles[k] == "ignored" and _has_names(sheet, k)]
    for k in free:
        if k in named or (is_long and (k in sizes or REFERENCE.fullmatch(key_of(sheet.titles[k])))):
            roles[k] = "ignored"
    kept = [k for k, role in enumerate(roles) if role == "problem"]
    if is_long:  # There a column that only numbers the rows names no problem.
        named, texts = ([k for k in part if sheet.repeats([k])] for part in (named, texts))
        named = named or kept or sorted(texts, key=lambda k: -sheet.count([k]))[:1]
    elif not kept:
        named += [k for k in texts if k < [*roles, "result"].index("result")]
    for k in [*sorted(named, key=lambda k: (sheet.is_numeric(k), -sheet.count([k]))), *sizes][:20]:
        if sheet.count([*kept, k]) > sheet.count(kept) if kept else k in named or is_long:
            kept.append(k)
            roles[k] = "problem"
    if not kept and "algorithm" not in roles and "run" in roles and roles.index("run") in free:
        roles[roles.index("run")] = "problem"  # Runs on a single problem are compared one by one.


def _has_names(sheet: ResultSheet, column: int) -> bool:
    return not sheet.is_numeric(column) and any(sheet.texts(column))


def _find_factors(sheet: ResultSheet, roles: list[Role], free: list[int], measure: str) -> dict[int, str]:
    """Find columns that take the same few values in each group of equally named rows. Such rows may not be runs."""
    doubts = {}
    for k in free[:60]:
        naming = [index for index, role in enumerate(roles) if role not in ("result", "ignored")]
        if k in naming or not sheet.repeats(naming) or (roles[k] == "result" and is_measure(sheet.titles[k])):
            continue
        groups, values = defaultdict(set), set(sheet.texts(k))
        for name, value in zip(sheet.names(naming), sheet.texts(k), strict=True):
            groups[name].add(value)
        if len(groups) < 2 or len(values) < 2 or sum(found == values for found in groups.values()) * 2 <= len(groups):
            continue
        is_named = any(value.lower() in measure.lower() for value in values)
        if values in ({str(start + number) for number in range(len(values))} for start in (0, 1)):
            roles[k] = "run"
        elif not (sheet.is_numeric(k) or has_run_columns(sheet)) and (not measure or is_named):
            roles[k] = "measure"  # The question about the measure follows from this.
        else:
            roles[k] = "problem" if "algorithm" not in roles or SIZE.fullmatch(key_of(sheet.titles[k])) else "algorithm"
            doubts[k] = "variants of the algorithms, different problems, measures, or only runs"
    return doubts
