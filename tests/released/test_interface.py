"""Programs written against a release keep working. Add to interface.json and programs/, and never change an entry."""

import json
from pathlib import Path
from pkgutil import resolve_name

import pytest
from scipy import stats

import cdflab
from cdflab_app import cli
from tests.released import surface

HERE = Path(__file__).parent
RELEASED = json.loads((HERE / "interface.json").read_text("utf-8"))
PROGRAMS = sorted((HERE / "programs").glob("*.txt"))


def test_every_released_name_is_still_public():
    assert set(RELEASED["arguments"]) <= {name for name, _ in surface.public_callables()}
    assert set(RELEASED["tests"]) <= set(cdflab.TESTS)
    assert set(RELEASED["alternatives"]) <= set(cdflab.alternatives.ALTERNATIVES)


@pytest.mark.parametrize("name", [name for name, arguments in RELEASED["arguments"].items() if arguments])
def test_released_arguments_keep_their_names_places_and_defaults(name):
    old, new = RELEASED["arguments"][name], surface.arguments(resolve_name(name))
    by_place = [argument[0] for argument in old if argument[1] == "POSITIONAL_OR_KEYWORD"]
    assert [argument[0] for argument in new[: len(by_place)]] == by_place
    defaults = {argument[0]: argument[2] for argument in new}
    assert [argument for argument in old if argument[0] not in defaults] == []
    assert [argument for argument in old if argument[2] not in (None, defaults[argument[0]])] == []
    added = [argument for argument in new if argument[0] not in {each[0] for each in old}]
    assert [argument for argument in added if argument[2] is None and not argument[1].startswith("VAR")] == []


def test_returned_objects_keep_their_attributes():
    objects = surface.returned_objects()
    lost = [
        (kind, name)
        for kind, names in RELEASED["attributes"].items()
        for name in names
        if name not in dir(objects[kind])
    ]
    assert lost == []


def test_every_test_keeps_its_description():
    for test in cdflab.TESTS.values():
        assert all(getattr(test, name) for name in ("name", "title", "symbol", "summary", "settings", "alternatives"))


@pytest.mark.parametrize("path", PROGRAMS, ids=lambda path: path.stem)
def test_a_program_from_the_released_manual_runs_as_written(path):
    names = {"__name__": "__main__"}
    exec(compile(path.read_text("utf-8"), path.name, "exec"), names)
    assert len(names) > 2


def test_the_command_keeps_its_flags():
    flags = "--address 0.0.0.0 --port 8000 --no-browser --allow-websocket-origin a:80 --allow-websocket-origin b"
    options = cli.parse(flags.split())
    assert (options.address, options.port, options.no_browser) == ("0.0.0.0", 8000, True)
    assert options.allow_websocket_origin == ["a:80", "b"]


def test_a_fitted_family_can_be_refitted_from_its_estimates():
    family = cdflab.Fitted(stats.norm)
    refit = family.refit(family.estimate([1, 2, 3]))
    assert refit.law.cdf(3) == pytest.approx(stats.norm.cdf(1))
    assert refit.key == family.fit([5, 7, 20]).key
