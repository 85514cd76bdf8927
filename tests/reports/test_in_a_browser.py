"""What only a browser can tell: the true size of text, and what fits on a screen."""

import pytest

from alphalock.reports.analysis import analysis_report
from alphalock.reports.diagram import diagram_svg
from alphalock.reports.study import study_report
from tests.support.browser import open_browser
from tests.support.documents import parsed, strategy_of
from tests.support.rich_study import analysis_in

_TEXT_OUTSIDE_ITS_BOX = """
return [...document.querySelectorAll('.hypothesis text, .edge-label text')].map(text => {
    const own = text.getBBox(), box = text.parentNode.querySelector('rect').getBBox();
    const inside = own.x >= box.x && own.x + own.width <= box.x + box.width
        && own.y >= box.y - 1 && own.y + own.height <= box.y + box.height + 1;
    return inside ? null : text.textContent;
})
"""


@pytest.fixture(scope="module")
def browser():
    with open_browser() as opened:
        yield opened


@pytest.fixture
def show(browser, tmp_path):
    def open_page(html):
        (tmp_path / "page.html").write_text(html, encoding="utf-8")
        browser.open((tmp_path / "page.html").as_uri())
        return browser

    return open_page


def test_text_fits_its_box_in_a_real_font(show):
    ids = ["W" * 64, "m" * 30, "OS_ITT-PDL1≥50%", "Выживаемость Щ", "KQGOD 0123456789", "rrfftt(I)[l]{j}" * 3]
    hypotheses = [{"id": name, "label": name * 5} for name in ids]
    edges = {ids[0]: {ids[1]: "888/889-8/9*eps-eps^2", ids[2]: "0.000888888888"}}
    strategy = strategy_of({"type": "graph", "weights": {ids[0]: 1}, "transitions": edges}, hypotheses)
    found = show(f'<meta charset="utf-8">{diagram_svg(parsed(strategy))}').run(_TEXT_OUTSIDE_ITS_BOX)
    assert set(found) == {None}


@pytest.mark.parametrize("kind", ["study", "analysis"])
def test_the_five_answers_fit_the_first_screen_and_nothing_is_wider_than_a4(show, views, kind):
    view = views.analyst
    browser = show(study_report(view) if kind == "study" else analysis_report(view, analysis_in(view, views.ids.final)))
    assert browser.run("return document.querySelector('.glance').getBoundingClientRect().bottom") < 720
    browser.run("document.documentElement.style.fontSize = '9.5pt'; document.body.style = 'width: 180mm; padding: 0'")
    assert browser.run("return document.body.scrollWidth - document.body.clientWidth") == 0
    assert browser.console() == []
