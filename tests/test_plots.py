import json

import plotly.graph_objects as go

import edfa
from edfa.io.text.csv_cells import csv_text, unescape
from edfa.plots.day_chart import timeline
from edfa.plots.route_map import route_map
from edfa.ui.widgets.text import literal
from tests.instances import tiny


def test_figures_are_valid_plotly_and_users_text_stays_text():
    result = edfa.solve(tiny(ids=("0", "<a href='x'>%{x}", "2", "3")), "I1")
    for figure in (route_map(result.instance, result.best.routes), timeline(result.instance, result.best)):
        assert go.Figure(figure).data
        assert "&lt;a href='x'&gt;%&#123;x}" in json.dumps(figure)
        assert "<a href" not in json.dumps(figure)
    assert literal("![x](y)\n``z") == "``` ![x](y) ``z ```"
    cells = ["=1+1", "-x", "@a", "'=b", "'c"]
    written = csv_text(cells, [[-1.5]]).split()
    assert written == ["'=1+1,'-x,'@a,''=b,'c", "-1.5"]
    assert list(map(unescape, written[0].split(","))) == cells
