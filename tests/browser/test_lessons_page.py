def test_a_student_predicts_experiments_and_moves_on(visit):
    visitor = visit("lessons", lesson="pvalue", width=390)
    visitor.click("Draw one")
    visitor.click("Draw a hundred")
    assert sum(visitor.source("pile-bars")["top"]) == 102
    visitor.page.get_by_label("never").check()
    visitor.settle()
    assert "You said “never”" in visitor.text("notice")
    visitor.click("Next lesson")
    visitor.set("Size of the error", 0.1)
    assert visitor.text("sentence") == "Kolmogorov says 0.25, Lévy 0.1 and Prohorov 0.1."
    assert "lesson=distances" in visitor.copy_link()
