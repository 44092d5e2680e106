import csv
import io

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cdflab import read_table
from cdflab.reading import to_csv

FORMULAS = ["=1+1", "+A1", "-2+3", "@SUM(A1)", "\t=1", " =1", "＝1", "'=1"]


def cells_of(data):
    return list(csv.reader(io.StringIO(data.decode("utf-8-sig"), newline="")))


@pytest.mark.parametrize("text", FORMULAS)
def test_text_that_looks_like_a_formula_is_guarded_and_numbers_are_not(text):
    written = cells_of(to_csv(pd.DataFrame({text: [text], "x": [-1.5]})))
    assert written == [["'" + text, "x"], ["'" + text, "-1.5"]]


def test_guarded_text_reads_back_as_it_was():
    frame = pd.DataFrame({"=name": ["=1+1", 'a "b", c', "'=1", "é"], "x": [1.0, -2.5, np.nan, 1e-300]})
    pd.testing.assert_frame_equal(read_table(to_csv(frame)), frame)


@given(st.lists(st.floats(allow_nan=False), min_size=1, max_size=20))
def test_numbers_keep_every_digit(values):
    assert read_table(to_csv(pd.DataFrame({"x": values})))["x"].tolist() == values


def test_only_a_frame_is_accepted():
    with pytest.raises(TypeError, match="DataFrame"):
        to_csv([1, 2])
