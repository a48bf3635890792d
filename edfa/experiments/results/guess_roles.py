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
_METRIC = re.compile(r"(metric|measure|indicator|statistic|variable|kpi|criterion|quantity)(name|type|id)?")


def guess_roles(sheet: ResultSheet, given: dict[str, Role], measure: str) -> tuple[list[Role], Question]:
    """The roles that the user has `given` stand. The question has no text if no other role is in doubt."""
    places = {title.lower(): k for k, title in enumerate(sheet.titles)} | {t: k for k, t in enumerate(sheet.titles)}
    if unknown := [title for title in given if title not in places and title.lower() not in places]:
        raise InputError(f"There is no column {quoted(unknown[0])} in the table. It has {listing(sheet.titles, 30)}.")
    fixed = {places.get(title, places.get(title.lower(), 0)): role for title, role in given.items()}
    keys, doubts = list(map(key_of, sheet.titles)), dict[int, str]()
    roles = [fixed.get(k) or _role_by_header(sheet, k, key_of(title)) for k, title in enumerate(sheet.header)]
    free = [k for k in range(len(roles)) if k not in fixed]
    first_result = [*roles, "result"].index("result")
    texts = [k for k in free if roles[k] == "ignored" and not sheet.is_numeric(k) and any(sheet.texts(k))]
    names = [k for k in range(len(roles)) if (k in texts or roles[k] == "problem") and sheet.repeats([k])]
    results = [sheet.titles[k] for k, role in enumerate(roles) if role == "result"]
    for k in free if len(results) > 1 and not any(map(is_measure, results)) else ():
        if roles[k] == "algorithm" and sheet.count([k]) == 1:  # It is a remark on all rows of a wide table.
            roles[k] = "ignored"
    if "algorithm" not in roles and len(names) > 1 and (len(results) == 1 or any(map(is_measure, results))):
        # This is a long table in any language. It usually has fewer algorithms than problems.
        k = min(names, key=lambda k: (k not in texts, keys[k] != "name", sheet.is_numbered(k), sheet.count([k])))
        if k in texts or (k in free and keys[k] == "name"):
            roles[k] = "algorithm"
            if "problem" not in roles and not any(map(sheet.is_numbered, set(names) - {k})):
                doubts[k] = "the algorithms or the problems"
    is_long = any(role == "algorithm" and sheet.repeats([k]) for k, role in enumerate(roles)) or has_run_columns(sheet)
    for k in free:
        if is_long and roles[k] == "result" and len(results) > 1 and REFERENCE.fullmatch(keys[k]):
            roles[k] = "ignored"
    candidates = [k for k in free if roles[k] == "problem"]
    if "problem" not in fixed.values() and not (is_long and any(sheet.repeats([k]) for k in candidates)):
        unused = [k for k in texts if roles[k] == "ignored" and (k in names if is_long else k < first_result)]
        candidates += sorted(unused, key=lambda k: -sheet.count([k]))[: 1 if is_long else None]
    _keep_needed(sheet, roles, candidates, [k for k in free if SIZE.fullmatch(keys[k])], is_long)
    if "problem" not in roles and "algorithm" not in roles and "run" in roles and roles.index("run") in free:
        roles[roles.index("run")] = "problem"  # Runs on a single problem are compared one by one.
    if roles[0] in ("problem", "algorithm") and 0 in free and not is_long and not PROBLEM.fullmatch(keys[0]):
        are_numbered = len(results) > len(sheet.rows) and all(re.search(r"\d", title) for title in results)
        is_unsure = roles[0] == "algorithm" or (are_numbered and not sheet.is_numbered(0))
        if is_unsure and not re.match(_SURELY_ALGORITHM, keys[0]):
            roles[0], doubts[0] = "algorithm", "the algorithms or the problems"
    doubts |= _find_factors(sheet, roles, free, measure)
    text = " ".join(f"Does the column {quoted(sheet.titles[k])} name {what}?" for k, what in doubts.items())
    return roles, Question("columns", text, given | {sheet.titles[k]: roles[k] for k in doubts})


def _role_by_header(sheet: ResultSheet, column: int, key: str) -> Role:
    cells, is_numeric = sheet.texts(column), sheet.is_numeric(column)
    if _RUN.fullmatch(key) and not sheet.groups[column]:
        return "run"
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


def _keep_needed(sheet: ResultSheet, roles: list[Role], candidates: list[int], sizes: list[int], is_long: bool) -> None:
    """A column names the problems only if it tells more of them apart, as a size does beside a function's name."""
    rows = [row.number for row in sheet.rows if SUMMARY.fullmatch(row.cells[0][:100]) or sum(map(bool, row.cells)) < 2]
    sheet = sheet.part(rows, None)
    for k in candidates + (sizes if is_long else []):
        roles[k] = "ignored"
    if is_long:  # A column that numbers the rows of a long table names no problem.
        is_named = [k for k in candidates if key_of(sheet.header[k]) == "instance"]
        candidates = [k for k in candidates if k in is_named or sheet.repeats([k])]
    kept = [k for k, role in enumerate(roles) if role == "problem"]
    for k in [*sorted(candidates, key=lambda k: (sheet.is_numeric(k), -sheet.count([k]))), *sizes][:20]:
        if sheet.count([*kept, k]) > sheet.count(kept) if kept else k in candidates or is_long:
            kept.append(k)
            roles[k] = "problem"


def _find_factors(sheet: ResultSheet, roles: list[Role], free: list[int], measure: str) -> dict[int, str]:
    """Rows with the same names are not simply runs if another column takes the same few values in each such group."""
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
        if values in ({str(start + number) for number in range(len(values))} for start in (0, 1)):
            roles[k] = "run"
        elif not sheet.is_numeric(k) and (not measure or any(value.lower() in measure.lower() for value in values)):
            roles[k] = "measure"  # The question about the measure follows from this.
        else:
            roles[k] = "algorithm" if "algorithm" in roles else "problem"
            doubts[k] = "variants of the algorithms, different problems, measures, or only runs"
    return doubts
