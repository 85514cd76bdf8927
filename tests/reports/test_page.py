from datetime import datetime

from alphalock.reports.page import render, time_shown
from tests.support.pages import Page


def test_the_base_page_stands_alone_and_its_footer_stays_text():
    page = Page(render("base.html", footer='S1"</style><p>'))
    assert r'content: "S1\22 \3c \2f style\3e \3c p\3e ";' in page.html  # CSS Syntax Level 3, section 2.1.
    assert page.text == ""


def test_times_are_shown_in_utc():
    assert time_shown(datetime.fromisoformat("2031-01-01T01:30:00.9+02:00")) == "2030-12-31 23:30:00 UTC"
