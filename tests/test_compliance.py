import re
from pathlib import Path

TESTS = Path(__file__).parent


def test_every_test_that_the_map_of_regulatory_controls_names_exists():
    named = set(re.findall(r"`(test_\w+)`", (TESTS.parent / "docs" / "compliance.md").read_text()))
    defined = {name for file in TESTS.rglob("test_*.py") for name in re.findall(r"def (test_\w+)", file.read_text())}
    assert named
    assert named - defined == set()
