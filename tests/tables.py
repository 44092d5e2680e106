"""The papers' tables, as lists of rows of text."""

import csv
from pathlib import Path


def rows(name):
    with (Path(__file__).parent / "data" / f"{name}.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))
