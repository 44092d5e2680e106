"""Small files for the tests, and a plain view of what was read from them."""

import io

import openpyxl

from cdflab import read_table


def read(source, **options):
    return read_table(source.encode() if isinstance(source, str) else source, **options)


def columns(source, **options):
    """Each column as a list, with None for a gap."""
    frame = read(source, **options)
    return {name: cells.astype(object).where(cells.notna(), None).tolist() for name, cells in frame.items()}


def report(source, **options):
    return read(source, **options).attrs["report"]


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        page = book.create_sheet(name)
        for row in rows:
            page.append(row)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()
