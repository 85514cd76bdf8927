from fractions import Fraction
from random import Random

import pytest

from alphalock.stats.errors import InvalidInput
from alphalock.stats.numerics.true_sets import TrueSets
from tests.support.naive_procedures import possible_sets
from tests.support.random_procedures import all_pairs


def true_sets(contrasts):
    return TrueSets.of([{group: Fraction(value) for group, value in each.items()} for each in contrasts], "/here")


def mask(members):
    return sum(1 << member for member in members)


@pytest.mark.parametrize(("groups", "partitions"), [(3, 5), (4, 15), (5, 52), (8, 4140)])
def test_the_possible_sets_of_all_pairs_are_the_partitions_of_the_groups(groups, partitions):
    """The counts are the Bell numbers."""
    [(_, sets)] = true_sets(all_pairs(groups).values()).blocks
    assert len(set(sets.tolist())) == len(sets) == partitions


def test_the_possible_numbers_of_true_pairs_follow_shaffers_recursion():
    """The largest group of equals has j members, and the others are split in any way."""
    sizes = {0: {0}}
    for groups in range(1, 9):
        sizes[groups] = {j * (j - 1) // 2 + rest for j in range(1, groups + 1) for rest in sizes[groups - j]}
    assert all(true_sets(all_pairs(groups).values()).sizes() == sorted(sizes[groups]) for groups in range(2, 9))


@pytest.mark.parametrize("largest", [1, 3, 10**12], ids=["units", "small", "beyond 64 bits"])
def test_any_contrasts_give_the_sets_found_by_trying_every_subset(largest):
    random = Random(largest)
    for _ in range(25):
        vectors = [[random.choice([0, 0, 1, -1, random.randint(1, largest)]) for _ in range(4)] for _ in range(4)]
        vectors += [[a + b for a, b in zip(*random.sample(vectors, 2), strict=True)] for _ in range(2)]
        vectors = tuple(tuple(vector) for vector in vectors if any(vector))
        found, possible = true_sets([dict(zip("ABCD", each, strict=True)) for each in vectors]), possible_sets(vectors)
        member, *false = random.sample(range(len(vectors)), random.randint(1, 3))
        allowed = [true for true in possible if member in true and not true & set(false)]
        assert found.sizes() == sorted(set(map(len, possible)))
        assert found.largest(member, mask(false)) == max(map(len, allowed), default=0)
        maximal = [mask(true) for true in allowed if not any(true < other for other in allowed)]
        assert sorted(found.maximal(member, mask(false))) == sorted(maximal)


def test_unrelated_contrasts_cost_nothing():
    assert true_sets([{"Control": -1, f"Dose {dose}": 1} for dose in range(28)]).sizes() == list(range(29))


def test_too_many_possible_sets_are_refused():
    ring = [{f"G{group}": 1, f"G{(group + 1) % 28}": -1} for group in range(28)]
    with pytest.raises(InvalidInput, match="limit on the work") as caught:
        true_sets(ring)
    assert (caught.value.code, caught.value.problems[0].pointer) == ("limit_exceeded", "/here")


def test_coefficients_whose_digits_would_grow_too_far_are_refused():
    with pytest.raises(InvalidInput, match="digit growth"):
        true_sets([{"A": 10**400, f"G{group}": 1} for group in range(5)])
