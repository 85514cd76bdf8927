"""Tests that need something beside Python are left out where it is missing, unless it is required, as in CI."""

import os
import shutil

import pytest

REQUIRE_ALL = "ALPHALOCK_TEST_REQUIRE_ALL"


def leave_out(reason):
    if os.environ.get(REQUIRE_ALL):
        pytest.fail(f"{reason} {REQUIRE_ALL} is set, so this test cannot be left out.", pytrace=False)
    pytest.skip(reason)


def program(*names):
    """The path of the first of these programs that is installed."""
    return next(filter(None, map(shutil.which, names)), None) or leave_out(f"{names[0]} is not installed.")
