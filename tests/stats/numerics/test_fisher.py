import random

import pytest
from scipy import stats

from alphalock.stats.numerics.fisher import fewest_events, fisher_p_values


@pytest.mark.parametrize(("direction", "alternative"), [(1, "greater"), (-1, "less"), (0, "two-sided")])
def test_p_values_are_those_of_scipy(direction, alternative):
    draw = random.Random(1).randint
    for subjects in [*range(2, 60), 400, 5_000, 100_000]:
        members, events = subjects // 2 if subjects % 4 == 0 else draw(1, subjects - 1), draw(0, subjects)
        fewest, most = fewest_events(subjects, members, events), min(members, events)
        p_values = fisher_p_values(subjects, members, events, direction)
        assert len(p_values) == most - fewest + 1
        for count in (draw(fewest, most), min(most, members * events // subjects + int(subjects**0.5))):
            table = [[count, members - count], [events - count, subjects - members - events + count]]
            expected = stats.fisher_exact(table, alternative).pvalue
            assert p_values[count - fewest] == pytest.approx(expected, rel=1e-9, abs=1e-290)
