import pytest

from tests.reading.files import workbook

MARKUP = "<img src=x onerror=alert(1)> ![a](y) $$x$$"


def upload(visitor, name, content):
    visitor.control("File").locator("input").set_input_files({"name": name, "mimeType": "text/csv", "buffer": content})
    visitor.settle()


def test_pasted_numbers_are_tested_and_bad_ones_lose_nothing(visit):
    visitor = visit("test", data="pasted")
    assert "Give your data" in visitor.text("sentence")
    visitor.set("Numbers", "height\n1,5\n2,25\nNA\n4\n7,5\n3")
    assert "1 cell left out as marked missing ('NA'): row 4" in visitor.text("preview")
    assert "mean 3.65" in visitor.text("notes")
    assert "Pretending" in visitor.text("notes")
    verdict = visitor.text("sentence")
    for text, cause in [("red\ngreen\nblue", "No column"), (" ", "empty")]:
        visitor.set("Numbers", text)
        assert cause in visitor.text("notices")
        assert visitor.text("sentence") == verdict

    visitor.set("Numbers", "x\n1,234\n5,678\n2,500\n3,100")
    assert "may be 1234 or 1.234" in visitor.text("notices")
    visitor.set("How should it be read?", "Decimal comma: 1,234 is 1.234")
    assert (visitor.text("notices"), visitor.table("preview")[1]) == ("", ["1.234"])


def test_an_upload_with_markup_stays_text_and_stays_private(visit):
    visitor, other = visit("test", data="file", setting="two-sample"), visit("test", data="file")
    rows = zip(["<b>a"] * 10 + ["b"] * 10, [1, 2, 2, 3, 3, 3, 3, 4, 5, 6, 2, 3, 4, 5, 5, 6, 6, 6, 6, 7], strict=True)
    text = "".join(f"{label};{value}\r\n" for label, value in [("group", MARKUP), *rows])
    upload(visitor, "<i>mine.csv", text.encode("utf-16"))
    assert "p = 0.106" in visitor.text("sentence")
    assert (visitor.value("Column"), visitor.value("Group")) == (MARKUP, "<b>a")
    assert visitor.table("preview")[0] == ["group", MARKUP]
    assert repr(MARKUP) in visitor.text("code")
    assert visitor.page.locator("img[src=x], img[src=y], i").count() == 0

    link = visitor.copy_link()
    assert "img" not in link
    assert visitor.page.get_by_text("not your data").is_visible()
    other.open(link)
    assert (other.text("notices"), other.page.locator('[data-text="preview"]').count()) == ("", 0)

    upload(visitor, "book.xlsx", workbook(one=[["a", "b"], [1, 5], [2, 6], [3, None]], two=[["c"], [8], [9]]))
    assert "p = 0.2 " in visitor.text("sentence")
    visitor.set("Sheet", "two")
    assert visitor.value("Column") == "c"


def test_a_file_of_many_chunks_arrives_whole(visit):
    visitor = visit("test", data="file", setting="symmetry")
    upload(visitor, "long.csv", b"x,note\n" + b"".join(b"%d,%s\n" % (i % 7 - 3, b"n" * 600) for i in range(4200)))
    assert "Read 4,200 rows" in visitor.text("preview")
    assert visitor.source("ecdf-gaps")["y1"] == pytest.approx(visitor.source("ecdf-gaps")["y0"])
