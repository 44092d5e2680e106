import datetime

import pytest

from tests.reading.files import columns, read, report, workbook

ROWS = [["g", "x"], ["a", 1.234], ["b", 2500], ["a", -1e-20]]
TABLE = {"g": ["a", "b", "a"], "x": [1.234, 2500, -1e-20]}


def test_stored_numbers_do_not_depend_on_the_decimal_mark():
    assert columns(workbook(data=ROWS)) == columns(workbook(data=ROWS), decimal=",") == TABLE


def test_the_table_is_found_below_a_title_and_away_from_the_corner():
    assert columns(workbook(data=[["Survey"], [], *([None, *row] for row in ROWS)])) == TABLE


def test_numbers_stored_as_text_are_read():
    assert columns(workbook(data=[["x"], [1.234], ["2,5"], [" 3 "]])) == {"x": [1.234, 2.5, 3]}


def test_a_sheet_of_notes_is_passed_over_and_any_sheet_can_be_chosen():
    data = workbook(notes=[["About this file"]], first=ROWS, second=[["y"], [7], [8]])
    assert columns(data) == TABLE
    assert report(data).sheets == ("notes", "first", "second")
    assert "not read: 'notes', 'second'" in report(data).summary
    assert columns(data, sheet="second") == {"y": [7, 8]}
    with pytest.raises(ValueError, match="sheet='third'"):
        read(data, sheet="third")


def test_dates_truth_values_and_formulas_never_become_numbers():
    data = workbook(data=[["x"], [1], [2], [datetime.date(2024, 1, 2)], [True], ["=1+1"], [3]])
    assert columns(data) == {"x": [1, 2, None, None, 3]}
    assert "no saved result" in report(data).summary
    assert [sentence.split(": ")[-1] for sentence in report(data).left_out("x")] == ["rows 4 and 5."]
    assert "1 blank row skipped (row 6)" in report(data).summary


def test_a_damaged_workbook_is_named_as_such():
    with pytest.raises(ValueError, match="damaged"):
        read(workbook(data=ROWS)[:-200])
