"""Lists over HTTP. A cursor is the key of a page's last item, wrapped so that clients treat it as opaque."""

import base64
import re
from collections.abc import Mapping
from functools import cache

from marshmallow import Schema, fields

from alphalock.documents.json_text import JsonObject
from alphalock.stats.errors import InvalidInput
from alphalock.store.paging import Key, Page, PageRequest

MAX_PAGE_SIZE = 1000


def wanted_page(query: Mapping[str, str], kind: type[Key]) -> PageRequest[Key]:
    limit = query.get("limit", str(MAX_PAGE_SIZE))
    if not re.fullmatch("[0-9]{1,9}", limit) or not 1 <= int(limit) <= MAX_PAGE_SIZE:
        raise InvalidInput.at("/limit", f"The limit is {limit!r}. Give a whole number from 1 to {MAX_PAGE_SIZE}.")
    cursor = query.get("cursor")
    return PageRequest(_key(cursor, kind) if cursor else None, int(limit))


def page_document(name: str, page: Page[JsonObject]) -> JsonObject:
    return {name: list(page.items), "next_cursor": None if page.next_after is None else _cursor(page.next_after)}


@cache
def page_schema(name: str, item: type[Schema]) -> type[Schema]:
    next_cursor = fields.String(
        required=True, allow_none=True, metadata={"description": "Send it as `cursor` to go on; null at the end."}
    )
    items = fields.List(fields.Nested(item), required=True)
    title = f"{item.__name__.removesuffix('Schema')}PageSchema"
    return Schema.from_dict({name: items, "next_cursor": next_cursor}, name=title)


def _cursor(key: int | str) -> str:
    return base64.urlsafe_b64encode(str(key).encode()).decode().rstrip("=")


def _key(cursor: str, kind: type[Key]) -> Key:
    try:
        text = base64.urlsafe_b64decode(cursor + "==").decode()
    except ValueError:
        text = "\0"
    if _cursor(text) != cursor or not re.fullmatch("[0-9]{1,9}" if kind is int else "[^\0]+", text):
        raise InvalidInput.at("/cursor", "This is no cursor of this list. Send `next_cursor` of the page before.")
    return kind(text)
