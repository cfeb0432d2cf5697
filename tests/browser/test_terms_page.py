import pytest

from almlab.models import run


def test_a_tighter_limit_changes_the_best_mix_and_one_click_runs_it(visitor):
    before = visitor.open("/terms").series("loan_mix")
    after = visitor.type("min_cash", "30").series("loan_mix")
    expected = run("terms", min_cash=0.3, mix="best")
    assert after["Today"] == before["Today"]
    assert sum(after["Best"]) < sum(before["Best"]) - 100
    assert after["Best"] == pytest.approx(expected.optimum["best"][:6].tolist(), rel=1e-5)
    assert "Cash to deposits" in visitor.panel("binding").inner_text()

    visitor.click("Run the best mix")
    assert visitor.headline.startswith("With the best mix")
    assert visitor.series("outcome")["This simulation"] == pytest.approx(expected.path["equity"].tolist(), rel=1e-5)

    visitor.type("min_equity", "50")
    assert "(min_equity)" in visitor.panel("binding").inner_text()
    assert list(visitor.series("loan_mix")) == ["Today"]


def test_the_table_takes_a_new_class_and_one_class_its_own_step(visitor):
    visitor.open("/terms?tab=classes").type("loan_terms", "0", position=5 * 6 + 4)
    visitor.click("Add loan class").type("loan_terms", "120", position=6 * 6)
    assert "10 yr loans" in visitor.panel("optimum").inner_text()
    longer = visitor.tab("The wave").series("profile")["Longer"]
    assert longer[0] == 0 < longer[-1]
