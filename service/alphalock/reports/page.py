"""Self-contained HTML pages. A template in `templates/` that extends base.html gets the style and prints on A4."""

import re
from datetime import UTC, datetime
from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined

from alphalock.reports import words
from alphalock.reports.numbers import rounded

_UNSAFE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


def render(template: str, **context: object) -> str:
    """Text is escaped. Control characters, and those that would reorder a sentence, show as U+FFFD."""
    return _UNSAFE.sub("\ufffd", _environment().get_template(template).render(context))


def time_shown(time: datetime) -> str:
    return f"{time.astimezone(UTC).replace(tzinfo=None).isoformat(' ', 'seconds')} UTC"


def _css_text(text: str) -> str:
    """For a CSS string, where HTML's escapes mean nothing."""
    return re.sub(r"[^\w .,-]", lambda found: f"\\{ord(found[0]):x} ", text)


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("alphalock.reports"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.filters |= {"time": time_shown, "rounded": rounded, "counted": words.counted, "css_text": _css_text}
    environment.globals["words"] = words
    return environment
