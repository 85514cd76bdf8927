from pathlib import Path

import pytest

from alphalock.workflows.errors import SetupError
from alphalock.workflows.settings import read_settings


def test_the_default_is_sqlite_with_the_keys_in_the_data_folder():
    settings = read_settings({"ALPHALOCK_DATA_DIR": "/srv/trials", "ALPHALOCK_DATABASE_URL": " "})
    assert settings.sqlite_file == Path("/srv/trials/alphalock.db")
    assert settings.keys_dir == Path("/srv/trials/keys")


def test_the_option_overrides_the_variable():
    assert read_settings({"ALPHALOCK_DATA_DIR": "/one"}, Path("/other")).data_dir == Path("/other")


@pytest.mark.parametrize("scheme", ["postgres", "postgresql", "postgresql+psycopg", "postgresql+psycopg2"])
def test_every_spelling_of_postgresql_works_and_shows_no_password(scheme):
    pytest.importorskip("psycopg")
    settings = read_settings({"ALPHALOCK_DATABASE_URL": f"{scheme}://me:hidden@db/trials?password=hidden"})
    assert settings.database_url.drivername == "postgresql+psycopg"
    assert settings.database_name == "postgresql://me:***@db/trials"


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("ALPHALOCK_ADMIN_TOKEN", "x" * 31),
        ("ALPHALOCK_ADMIN_TOKEN", "two words " * 4),
        ("ALPHALOCK_DATABASE_URL", "trials.db"),
        ("ALPHALOCK_DATABASE_URL", "mysql://db/trials"),
        ("ALPHALOCK_DATABASE_URL", "sqlite://"),
        ("ALPHALOCK_DATABASE_URL", "postgresql://db:port/trials"),
        ("ALPHALOCK_RATE_LIMIT", "-1"),
        ("ALPHALOCK_TSA_URL", "ftp://tsa"),
    ],
)
def test_a_bad_setting_is_refused_by_name(name, value):
    with pytest.raises(SetupError, match=name):
        read_settings({name: value})
