import pickle

import pytest

from cdflab import AmbiguousTable
from tests.reading.files import columns, read

# The file, what the message quotes, and the first column under each answer.
QUESTIONS = [
    ("x\n1,234\n2,500\n", "Row 2 holds '1,234'", "decimal", {".": [1234, 2500], ",": [1.234, 2.5]}),
    ('x,g\n"1,234",a\n987,b\n', "'1,234'", "decimal", {".": [1234, 987], ",": [1.234, 987]}),
    ("x;g\n1.234;a\n2.500;b\n", "'1.234'", "decimal", {".": [1.234, 2.5], ",": [1234, 2500]}),
    ("1,234\n2,500\n", "'1,234'", "decimal", {".": [1234, 2500], ",": [1.234, 2.5]}),
    ("1,5\n2,7\n", "one number or two columns", "decimal", {".": [1, 2], ",": [1.5, 2.7]}),
    ("x;g\n1.5;a\n2,5;b\n", "mixes decimal marks", "decimal", {".": [1.5, None], ",": [None, 2.5]}),
    ("1 234\n2 500\n", "'1 234'", "delimiter", {"\n": [1234, 2500], " ": [1, 2]}),
    ("2023,2024\n1.5,2\n3,4\n", "names or data", "header", {True: [1.5, 3], False: [2023, 1.5, 3]}),
]


@pytest.mark.parametrize(("text", "cause", "option", "answers"), QUESTIONS)
def test_the_cause_is_named_and_each_choice_settles_it(text, cause, option, answers):
    with pytest.raises(AmbiguousTable, match=cause) as caught:
        read(text)
    assert caught.value.option == option
    choices = caught.value.choices.values()
    assert {value: next(iter(columns(text, **{option: value}).values())) for value in choices} == answers


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("x\n1,234\n2,5\n", [1.234, 2.5]),
        ("x\n1,234\n0,500\n", [1.234, 0.5]),
        ("x\n1,234\n1,000,000\n", [1234, 1e6]),
        ("x;y\n1,234;0,5\n2,500;7\n", [1.234, 2.5]),
        ("x\n1.234\n2.500\n", [1.234, 2.5]),
    ],
)
def test_other_cells_settle_the_decimal_mark(text, values):
    assert columns(text)["x"] == values


def test_one_cell_far_down_settles_the_decimal_mark():
    assert columns("x\n" + "1,234\n" * 30_000 + "2,5\n")["x"][0] == 1.234


@pytest.mark.parametrize(("label", "encoding"), [("Москва", "cp1251"), ("Łódź", "cp1250"), ("東京", "cp932")])
def test_code_pages_are_offered_with_an_example(label, encoding):
    data = f"city;x\n{label};1\nOslo;2\n".encode(encoding)
    with pytest.raises(AmbiguousTable, match="not UTF-8") as caught:
        read(data)
    chosen = next(value for text, value in caught.value.choices.items() if label in text)
    assert columns(data, encoding=chosen) == {"city": [label, "Oslo"], "x": [1, 2]}


def test_the_question_survives_a_trip_between_processes():
    copy = pickle.loads(pickle.dumps(AmbiguousTable("Which?", "decimal", {"Point": "."})))
    assert (str(copy), copy.option, copy.choices) == ("Which?", "decimal", {"Point": "."})
