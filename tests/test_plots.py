import json

import plotly.graph_objects as go

import edfa
from edfa.io.text.csv_cells import csv_text, unescape
from edfa.plots.replay import replay
from edfa.plots.timeline import timeline
from edfa.ui.widgets.text import literal
from tests.instances import solver_for, tiny


def test_a_replay_follows_the_history():
    solver = solver_for(edfa.load("R101"), "FR-OF:population=6", generations=9)
    result = solver.run()
    data = replay(solver, result)
    for frame, entry in zip(data["frames"], result.history, strict=True):
        assert [data["vehicles"][plan] for plan in frame["plans"]] == entry.swarm.vehicles.tolist()
        brightest = entry.swarm[entry.brightest]
        assert frame["apart"] == [edfa.operators.hamming_distance(member, brightest) for member in entry.swarm]
    for figure in (*data["figures"].values(), timeline(result.instance, result.best)):
        assert go.Figure(figure).data
    thin = replay(solver, result, most_stops=2000)
    assert len(thin["vehicles"]) <= 20
    assert [thin["frames"][end]["number"] for end in (0, -1)] == [0, 9]


def test_users_text_stays_text():
    solver = solver_for(tiny(ids=("0", "<a href='x'>%{x}", "2", "3")), "I1")
    result = solver.run()
    for figure in (replay(solver), timeline(result.instance, result.best)):
        assert "&lt;a href='x'&gt;%&#123;x}" in json.dumps(figure)
        assert "<a href" not in json.dumps(figure)
    assert literal("![x](y)\n``z") == "``` ![x](y) ``z ```"
    cells = ["=1+1", "-x", "@a", "'=b", "'c"]
    written = csv_text(cells, [[-1.5]]).split()
    assert written == ["'=1+1,'-x,'@a,''=b,'c", "-1.5"]
    assert list(map(unescape, written[0].split(","))) == cells
