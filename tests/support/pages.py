"""An HTML report, read back."""

import re
from html.parser import HTMLParser

from tests.support.svg import read_svg

_EMPTY = {"meta", "br"}


class Page(HTMLParser):
    """Reading fails where a tag is not closed in order. `text` is what a reader sees, pictures included."""

    def __init__(self, html):
        super().__init__()
        self.html, self.tags, self._open, self._parts = html, [], [], []
        self.feed(html)
        assert not self._open
        self.text = " ".join("".join(self._parts).split())

    @property
    def glance(self):
        """The answers on the first screen, by question."""
        table = self.html.partition('<table class="glance"')[2].partition("</table>")[0]
        rows = re.findall(r"<th[^>]*>(.*?)</th><td>(.*?)</td>", table, re.S)
        return {question: Page(answer).text for question, answer in rows}

    @property
    def diagrams(self):
        return [read_svg(svg) for svg in re.findall(r"<svg.*?</svg>", self.html, re.S)]

    def section(self, heading):
        """From the heading that begins so to the next of its rank or above."""
        start = re.search(rf"<h(\d)[^>]*>{re.escape(heading)}", self.html)
        end = re.compile(rf"<h[1-{start[1]}]|</main>").search(self.html, start.end())
        return Page(self.html[start.start() : end.start()])

    def values(self, attribute):
        return [attributes[attribute] for _, attributes in self.tags if attribute in attributes]

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))
        self._parts.append("" if tag in ("a", "b", "span", "time", "code") else " ")
        if tag not in _EMPTY:
            self._open.append(tag)

    def handle_endtag(self, tag):
        assert self._open.pop() == tag

    def handle_data(self, data):
        if "style" not in self._open:
            self._parts.append(data)
