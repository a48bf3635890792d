"""What a driver reads."""

import re

import edfa
from edfa.io.write import exports

STOPS = """id,Lat,Lon,Boxes,From,Until,Unload (min),capacity
depot,52.0,5.0,0,7:00,,0,10
Mill,52.1,5.0,4,10:00,11:00,12,
"""


def test_the_vehicle_leaves_in_time_for_its_first_stop(tmp_path):
    (tmp_path / "stops.csv").write_text(STOPS)
    sheet = exports.route_sheets(edfa.solve(edfa.load(tmp_path / "stops.csv", speed=60), "I1"))
    _, out, mill, back = (re.findall("<td>(.*?)</td>", row) for row in sheet.split("<tr>")[1:])
    # A tenth of a degree is 11.1 km, and so 11.1 minutes.
    assert out[2:6] == ["from 7:00", "", "", "9:48"]
    assert mill[2:] == ["10:00 to 11:00", "10:00", "10:00", "10:12", "4", "☐", "52.10000, 5.00000"]
    assert back[3] == "10:23"
