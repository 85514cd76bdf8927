from collections import Counter

import numpy as np
import pytest
from scipy import stats

from alphalock.stats.numerics.random_stream import RandomStream

# The first words for the seed 0xDEADBEAF in NumPy's own test vectors, pcg64-testset-1.csv.
WORDS = [0x60D24054E17A0698, 0xD5E79D89856E4F12, 0xD254972FE64BD782]
HALVES = [half for word in WORDS for half in (word % 2**32, word >> 32)]


def test_each_kind_of_draw_follows_from_the_published_words():
    assert RandomStream(0xDEADBEAF).uniforms(1, 3).tolist() == [[((word >> 12) + 0.5) / 2**52 for word in WORDS]]
    assert RandomStream(0xDEADBEAF).with_replacement(1, 5).tolist() == [[half * 5 >> 32 for half in HALVES[:5]]]
    assert RandomStream(0xDEADBEAF).subsets(1, 6, 2).tolist() == [[half in sorted(HALVES)[:2] for half in HALVES]]


@pytest.mark.parametrize(("kind", "shape"), [("uniforms", [7]), ("with_replacement", [7]), ("subsets", [7, 3])])
def test_rows_are_the_same_however_many_are_drawn_at_once(kind, shape):
    draw = getattr(RandomStream(3), kind)
    assert (np.concatenate([draw(1, *shape), draw(4, *shape)]) == getattr(RandomStream(3), kind)(5, *shape)).all()


def test_all_subsets_are_equally_likely_also_where_keys_tie(monkeypatch):
    halves = RandomStream._halves
    monkeypatch.setattr(RandomStream, "_halves", lambda *arguments: halves(*arguments) % 8)
    counts = Counter(map(tuple, RandomStream(1).subsets(20_000, 5, 2).tolist()))
    assert {sum(subset) for subset in counts} == {2}
    assert len(counts) == 10
    assert counts.total() == 20_000
    assert stats.chisquare(list(counts.values())).pvalue > 0.01
