"""Reads a success criterion. `!` binds most tightly, then `&`, then `|`."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from alphalock.documents.fields import suggestion
from alphalock.documents.json_text import shown
from alphalock.stats.errors import InvalidInput
from alphalock.stats.planning.criteria import AtLeast, Criterion, Not, Rejected
from alphalock.stats.setting import Setting

MOST_CHARACTERS = 2_000
MOST_DEPTH = 32

_TOKEN = re.compile(r'(?P<sign>&&?|\|\|?|[!(),])|"(?P<quoted>(?:[^"\\]|\\.)*)"|(?P<word>[^\s&|!(),"]+)|(?P<open>")')


@dataclass(frozen=True)
class _Token:
    kind: str
    text: str
    start: int


def read_criterion(text: str, setting: Setting, at: str) -> Criterion:
    parser = _Parser(text, setting, at)
    criterion = parser.either(MOST_DEPTH)
    if parser.next.kind != "end":
        raise parser.misplaced("& or |")
    return criterion


def _token(match: re.Match[str]) -> _Token:
    kind = str(match.lastgroup)
    text = re.sub(r'\\(["\\])', r"\1", match[kind]) if kind == "quoted" else match[kind]
    return _Token(text[0] if kind == "sign" else kind, text, match.start())


class _Parser:
    """`room` is how much deeper the expression may nest."""

    def __init__(self, text: str, setting: Setting, at: str) -> None:
        self._text, self._setting, self._at = text, setting, at
        self._tokens = [_Token("end", "", len(text)), *reversed([_token(match) for match in _TOKEN.finditer(text)])]

    @property
    def next(self) -> _Token:
        return self._tokens[-1]

    def either(self, room: int) -> Criterion:
        parts = self._series("|", lambda: self._both(room))
        return AtLeast(1, parts) if parts[1:] else parts[0]

    def _both(self, room: int) -> Criterion:
        parts = self._series("&", lambda: self._operand(room))
        return AtLeast(len(parts), parts) if parts[1:] else parts[0]

    def _operand(self, room: int) -> Criterion:
        if room < 0:
            detail = f"The criterion is nested beyond the limit of {MOST_DEPTH} levels. Use fewer brackets."
            raise InvalidInput.beyond_limit(self._at, detail)
        if self._take("!"):
            return Not(self._operand(room - 1))
        if self._take("("):
            inner = self.either(room - 1)
            self._expect(")", "a closing bracket")
            return inner
        name = self._take("quoted") or self._expect("word", "a hypothesis")
        if (name.kind, name.text) == ("word", "at_least") and self._take("("):
            return self._at_least(room - 1)
        if name.text not in self._setting.index:
            quoting = "Put an id with spaces or any of & | ! ( ) , in double quotes."
            raise self._fault(
                f"{shown(name.text)} is not a hypothesis. {suggestion(name.text, self._setting.ids)} {quoting}"
            )
        return Rejected(self._setting.index[name.text])

    def _at_least(self, room: int) -> Criterion:
        least = self._expect("word", "a number, as in at_least(2, H1, H2, H3),").text
        self._expect(",", "a comma")
        parts = self._series(",", lambda: self.either(room))
        self._expect(")", "a comma or a closing bracket")
        if not re.fullmatch("[0-9]{1,9}", least) or not 1 <= int(least) <= len(parts):
            raise self._fault(f"at_least starts with {shown(least)}. Give a whole number from 1 to {len(parts)}.")
        return AtLeast(int(least), parts)

    def _series(self, separator: str, read: Callable[[], Criterion]) -> tuple[Criterion, ...]:
        parts = [read()]
        while self._take(separator):
            parts.append(read())
        return tuple(parts)

    def _take(self, kind: str) -> _Token | None:
        return self._tokens.pop() if self.next.kind == kind else None

    def _expect(self, kind: str, wanted: str) -> _Token:
        if token := self._take(kind):
            return token
        raise self.misplaced(wanted)

    def misplaced(self, wanted: str) -> InvalidInput:
        token = self.next
        if token.kind == "open":
            return self._fault(f"the quote at character {token.start + 1} is never closed.")
        found = "it ends" if token.kind == "end" else f"{shown(token.text)} stands at character {token.start + 1},"
        return self._fault(f"{found} where {wanted} belongs.")

    def _fault(self, remark: str) -> InvalidInput:
        return InvalidInput.at(self._at, f"In the criterion {shown(self._text)}, {remark}")
