"""The glossary, the formulas, folds, and a card's SVG."""

import re
from xml.etree import ElementTree

import pytest
from bokeh.document import Document

import cdflab
from cdflab.pictures import picture
from cdflab_app import formulas
from cdflab_app.frame import Formula, Text, fold
from cdflab_app.frame.card import one_svg
from cdflab_app.frame.glossary import GLOSSARY
from cdflab_app.frame.mathematics import typeset

FORMULAS = {name: each for name, each in vars(formulas).items() if isinstance(each, Formula)}


def test_the_glossary_explains_the_words_that_a_new_student_meets():
    patterns = {term.name: term.pattern for term in GLOSSARY}
    assert len(patterns) == len(GLOSSARY)
    assert {"Law", "Null law", "Null hypothesis", "Size", "Slope", "Window", "Worst set", "Kₙₘ"} <= set(patterns)
    # The browser tells which term matched by the number of its group.
    assert not [pattern for pattern in patterns.values() if re.search(r"(?<!\\)\((?!\?)", pattern)]
    assert all(term.meaning.endswith(".") for term in GLOSSARY)


@pytest.mark.parametrize("name", FORMULAS)
def test_a_formula_is_typeset_whole_and_names_its_source(name):
    section = ElementTree.fromstring(typeset([FORMULAS[name]]))
    assert not re.search(r"[\\$]", "".join(section.itertext()))
    assert len(section.find("div")) == len(FORMULAS[name].equations)
    assert section.find("cite").text


def test_a_fold_sends_its_items_once_opened_and_hides_when_they_all_do():
    item = Text("Seldom wanted")
    toggle, body = fold("More", item)
    model = body.get_root(Document())
    assert model.children == []
    toggle.click()
    assert (model.children[0].data.html, model.visible, toggle.expanded) == ("Seldom wanted", True, True)
    item.visible = False
    assert not toggle.visible


def test_a_card_of_two_plots_saves_as_one_svg():
    result = cdflab.two_sample([1, 2, 3, 5], [4, 6, 7, 8])
    root = ElementTree.fromstring(one_svg("Cost in $ <b>", [picture(result), picture(result, "null")]))
    assert len(root) == 2
    assert {"Cost in $ <b>", "Sample x (n = 4)", "Critical value"} <= set(root.itertext())
