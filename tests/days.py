"""A made-up bakery's orders and vans, as its dispatcher would keep them."""

import datetime
import io
import math

import numpy as np
import openpyxl

import edfa
from edfa.planning.day import Day
from edfa.planning.solving import Search, improve
from edfa.planning.source import Source

DEPOT = "52.2, 0.12"
HEADER = ["Order", "Customer", "Address", "Phone", "Notes", "Lat", "Lon", "Crates", "Returns", "From", "To", "Minutes"]
HEADER += ["Priority", "Driver"]
VANS = ["Van", "Driver", "Capacity", "Shift start", "Shift end", "Break"]
_WINDOWS = [(6, 9), (7, 10), (8, 11), (9, 13), (10, 14), (11, 14)]


def order(rng, name):
    """In one of six villages."""
    angle, (opens, closes) = rng.integers(6) * math.pi / 3, _WINDOWS[rng.integers(len(_WINDOWS))]
    lat, lon = np.array([52.2 + 0.07 * math.sin(angle), 0.12 + 0.11 * math.cos(angle)]) + rng.normal(0, 0.012, 2)
    number = int(rng.integers(1, 99))
    return [
        *(name, f"Shop {name}", f"{number} Fen Road", f"01632 960 0{number:02}", "Side door" * (number % 3 == 0)),
        *(round(lat, 5), round(lon, 5), int(rng.integers(1, 7)), int(rng.integers(0, 5)) * (number % 4 == 0)),
        *(datetime.time(opens), datetime.time(closes), int(rng.choice([5, 8, 10])), "normal", ""),
    ]


def workbook(sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        for cell in (cell for row in sheet.rows for cell in row if cell.data_type == "f"):
            cell.data_type = "s"
    book.save(file)
    return file.getvalue()


def bakery_sheets(stops=40, seed=1):
    """The vans have room for a third more than is ordered."""
    rng, vans = np.random.default_rng(seed), []
    for number in range(1, max(math.ceil(stops / 12), 3) + 1):
        shift = datetime.time(5, 30) if number % 3 else datetime.time(7), datetime.time(15)
        vans.append([f"Van {number}", f"Driver {number}", 45 if number % 2 else 70, *shift, "30 min 10:00-11:30"])
    return {"Orders": [HEADER, *(order(rng, f"B{seed}-{k}") for k in range(1, stops + 1))], "Vans": [VANS, *vans]}


def day_of(content, **answers):
    content = content.encode() if isinstance(content, str) else content
    return Day(Source.of("bakery", content).answered(**answers), "2031-03-04")


def bakery_day(sheets):
    return day_of(workbook(sheets), depot=DEPOT, speed=35.0, columns={"service": "Minutes"})


def search(successors=4000, seed=1):
    return Search(edfa.Budget(successors=successors), seed)


def planned(day, successors=8000):
    return improve(day, search(successors))


def typed(row):
    """An order's cells and its position, as they are typed into the form."""
    cells = {column: str(value) for column, value in enumerate(row) if HEADER[column] not in ("Lat", "Lon")}
    return cells, f"{row[HEADER.index('Lat')]}, {row[HEADER.index('Lon')]}"
