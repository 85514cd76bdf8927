"""The service's settings, read once from the environment."""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from importlib.util import find_spec
from pathlib import Path

from sqlalchemy import URL, make_url
from sqlalchemy.exc import ArgumentError

from alphalock.workflows.errors import SetupError

MIN_ADMIN_TOKEN_LENGTH = 32
DEFAULT_RATE_LIMIT = 600_000
SQLITE_FILE = "alphalock.db"


@dataclass(frozen=True)
class Settings:
    """`rate_limit` is in requests a minute for each token; 0 turns it off."""

    data_dir: Path
    keys_dir: Path
    database_url: URL
    admin_token: str | None = field(default=None, repr=False)
    dask_address: str | None = None
    tsa_url: str | None = None
    rate_limit: int = DEFAULT_RATE_LIMIT

    @property
    def sqlite_file(self) -> Path | None:
        return Path(str(self.database_url.database)) if self.database_url.drivername == "sqlite" else None

    @property
    def database_name(self) -> str:
        """For messages, so without a password, which the query may hold too."""
        return str(self.sqlite_file or self.database_url.set(drivername="postgresql", query={}))


def read_settings(environment: Mapping[str, str] = os.environ, data_dir: Path | None = None) -> Settings:
    """Read every `ALPHALOCK_*` variable. An empty one counts as unset, and `data_dir` overrides its variable."""

    def setting(name: str) -> str | None:
        return environment.get(f"ALPHALOCK_{name}", "").strip() or None

    data_dir = (data_dir or Path(setting("DATA_DIR") or "data")).expanduser().absolute()
    return Settings(
        data_dir=data_dir,
        keys_dir=Path(setting("KEYS_DIR") or data_dir / "keys").expanduser().absolute(),
        database_url=_database_url(setting("DATABASE_URL"), data_dir),
        admin_token=_admin_token(setting("ADMIN_TOKEN")),
        dask_address=setting("DASK_ADDRESS"),
        tsa_url=_tsa_url(setting("TSA_URL")),
        rate_limit=_rate_limit(setting("RATE_LIMIT")),
    )


def _database_url(text: str | None, data_dir: Path) -> URL:
    if text is None:
        return URL.create("sqlite", database=str(data_dir / SQLITE_FILE))
    remedy = "Write postgresql://USER:PASSWORD@HOST/DATABASE or sqlite:///FILE, or leave it unset."
    try:
        url = make_url(text)
    except (ArgumentError, ValueError):
        raise SetupError(f"ALPHALOCK_DATABASE_URL is not a URL. {remedy}") from None
    if url.get_backend_name() in ("postgresql", "postgres"):
        if find_spec("psycopg") is None:
            raise SetupError("PostgreSQL needs its driver. Install AlphaLock with the extra 'postgres'.")
        return url.set(drivername="postgresql+psycopg")
    if url.get_backend_name() == "sqlite" and url.database and url.database != ":memory:":
        return URL.create("sqlite", database=str(Path(url.database).absolute()))
    raise SetupError(f"ALPHALOCK_DATABASE_URL names neither PostgreSQL nor an SQLite file. {remedy}")


def _admin_token(text: str | None) -> str | None:
    if text is not None and not re.fullmatch(f"[!-~]{{{MIN_ADMIN_TOKEN_LENGTH},}}", text):
        raise SetupError(
            f"ALPHALOCK_ADMIN_TOKEN must be at least {MIN_ADMIN_TOKEN_LENGTH} characters of ASCII without spaces. "
            "Leave it unset to have one generated."
        )
    return text


def _tsa_url(text: str | None) -> str | None:
    if text is not None and not re.match(r"https?://[^/\s]", text):
        raise SetupError("ALPHALOCK_TSA_URL must be an http:// or https:// address of a timestamp authority.")
    return text


def _rate_limit(text: str | None) -> int:
    if text is None:
        return DEFAULT_RATE_LIMIT
    if not re.fullmatch("[0-9]{1,12}", text):
        raise SetupError(f"ALPHALOCK_RATE_LIMIT is {text!r}. Give a whole number of requests a minute, or 0 for none.")
    return int(text)
