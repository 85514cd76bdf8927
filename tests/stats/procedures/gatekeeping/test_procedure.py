from fractions import Fraction
from itertools import product
from random import Random

import numpy as np
import pytest

import alphalock
from alphalock.stats.evidence import Evidence
from alphalock.stats.numerics.weight_table import descending_masks
from alphalock.stats.procedures.gatekeeping.scheme import GatekeepingScheme
from alphalock.stats.simulation import Scale
from tests.support.documents import column, evaluate_p, ids, parsed, strategy_of
from tests.support.naive_procedures import subsets
from tests.support.random_procedures import random_families, random_p_values


def gatekeeping(*families, alpha=0.025, retest=False):
    """Each family is a size, a test and further fields. The hypotheses are numbered through."""
    size = sum(family[0] for family in families)
    names = iter(ids(size))
    listed = [
        {"hypotheses": [next(names) for _ in range(count)], "test": test, **dict(*fields)}
        for count, test, *fields in families
    ]
    return strategy_of({"type": "gatekeeping", "families": listed, "retest": retest}, size, alpha)


def appendix_weights(families, intersection):
    """Dmitrienko et al. (2006), appendix. A family is a map from its members to their weights."""
    weights, left = {}, Fraction(1)
    for family in families:
        present = {member: weight for member, weight in family.items() if member in intersection}
        divisor = sum(present.values()) if family is families[-1] else 1
        weights |= {member: left * weight / divisor for member, weight in present.items()}
        left -= sum(weights[member] for member in present)
    return weights


def test_the_stepwise_procedure_is_the_closure_of_the_papers_appendix():
    random = Random(1)
    for _ in range(60):
        counts = [[random.randint(1, 4) for _ in range(random.randint(1, 3))] for _ in range(random.randint(1, 3))]
        positions = iter(range(9))
        families = [{next(positions): Fraction(count, sum(own)) for count in own} for own in counts]
        tests = ["bonferroni"] * (len(families) - 1) + ["holm"]
        given = (
            (len(own), test, {"weights": list(map(str, own.values()))})
            for own, test in zip(families, tests, strict=True)
        )
        procedure = parsed(gatekeeping(*given)).procedure
        size = procedure.setting.size
        p = random_p_values(random, size)
        scheme = {tuple(sorted(subset)): appendix_weights(families, subset) for subset in subsets(range(size))}
        local = {
            members: min([1, *(Fraction(p[j]) / v for j, v in own.items() if v)]) for members, own in scheme.items()
        }
        expected = [max(value for members, value in local.items() if j in members) for j in range(size)]
        assert [verdict.adjusted_p for verdict in procedure.test(Evidence(tuple(p))).verdicts] == expected
        for listed in procedure.intersections():
            assert listed.weights == pytest.approx([scheme[listed.members][j] for j in listed.members], abs=1e-15)


def test_with_truncated_holm_and_serial_gates_it_is_still_the_closure_of_its_listed_weights():
    random = Random(2)
    for _ in range(60):
        families = random_families(random, 5, tests=("bonferroni", "holm"))
        procedure = parsed(strategy_of({"type": "gatekeeping", "families": families}, 5)).procedure
        p, scheme, expected = random_p_values(random, 5), GatekeepingScheme(5, procedure.families), [0] * 5
        for mask, listed in zip(descending_masks(5), procedure.intersections(), strict=True):
            weights = scheme.weights(mask)
            assert listed.weights == pytest.approx([weights[j] for j in listed.members], abs=1e-15)
            local = min([1, *(Fraction(p[j]) / weights[j] for j in listed.members if weights[j])])
            expected = [max(before, local) if j in listed.members else before for j, before in enumerate(expected)]
        assert [verdict.adjusted_p for verdict in procedure.test(Evidence(tuple(p))).verdicts] == expected


@pytest.mark.parametrize(
    ("test", "expected"),
    [
        ("holm", [0.00483, 0.0259112903, 0.0783086957, 0.076188, 0.0051545455, 0.0729448276, 0.0729448276]),
        ("hochberg", [0.00483, 0.0259112903, 0.0783086957, 0.076188, 0.0051545455, 0.0717888889, 0.0717888889]),
        ("hommel", [0.0043909091, 0.0259112903, 0.0783086957, 0.076188, 0.0051545455, 0.0587611111, 0.059521875]),
    ],
)
def test_truncated_tests_agree_with_lrstat(test, expected):
    """From the R package lrstat: ftrunc, and fstdmix with exhaust = FALSE."""
    p = [0.00069, 0.00459, 0.05146, 0.02721, 0.00081, 0.01511, 0.01846]
    assert column(evaluate_p(gatekeeping((7, test, {"gamma": 0.6})), p), "adjusted_p") == pytest.approx(
        expected, abs=1e-10
    )
    in_three = gatekeeping((3, test, {"gamma": 0.5}), (2, test, {"gamma": 0.25}), (2, test))
    mixed = [0.00207, 0.011016, 0.07719, 0.07719, 0.00972, 0.07719, 0.07719]
    assert column(evaluate_p(in_three, p), "adjusted_p") == pytest.approx(mixed, abs=1e-10)


def test_the_hypertension_trial_has_the_papers_gain_factors():
    """Dmitrienko et al. (2006), section 4."""
    strategy = gatekeeping((2, "bonferroni"), (2, "bonferroni"), (4, "holm"), alpha=0.05)
    result = evaluate_p(strategy, [0.0008, 0.0135, 0.0197, 0.7237, 0.0003, 0.2779, 0.0054, 0.8473])
    assert [(family["gain_factor"], family["level"]) for family in result["families"]] == [
        (1, 0.05),
        (1, 0.05),
        (0.5, 0.025),
    ]
    assert column(result, "family") == [1, 1, 2, 2, 3, 3, 3, 3]
    assert [step["hypotheses"][0] for step in result["steps"]] == ["H1", "H2", "H3", "H4", "H5", "H7", "H6", "H8"]
    assert "Family 3 gets a rejection gain factor of 1/2" in result["steps"][3]["text"]


def test_a_closed_gate_is_the_reason_for_what_lies_behind_it():
    result = evaluate_p(gatekeeping((2, "holm", {"gate": "serial"}), (2, "hommel")), [0.001, 0.03, 0, 0])
    assert column(result, "level")[2:] == [0, 0]
    assert column(result, "explanation")[2] == "H3 is not rejected: no part of alpha passed the gates before family 2."
    assert result["steps"][-1]["text"].endswith("The gate after family 1 stays closed.")


def test_a_retest_uses_the_familys_own_earlier_level_and_starts_only_from_the_last_family():
    strategy = gatekeeping((2, "bonferroni"), (2, "bonferroni"), (1, "holm"), retest=True)
    at_own_level = evaluate_p(strategy, [0.001, 0.5, 0.001, 0.0125, 0.001])
    assert column(at_own_level, "rejected") == [True, False, True, True, True]
    assert [family["retested"] for family in at_own_level["families"]] == [True, True, False]
    assert not column(evaluate_p(strategy, [0.001, 0.5, 0.001, 0.02, 0.001]), "rejected")[3]
    assert not column(evaluate_p(strategy, [0.001, 0.02, 0.001, 0.001, 0.5]), "rejected")[1]


def test_a_hommel_family_names_the_intersection_that_blocks():
    result = evaluate_p(gatekeeping((3, "hommel")), [0.0088, 0.0297, 0.0364])
    assert "the intersection of H1, H2 and H3, with p = 0.0264 > 0.025" in column(result, "explanation")[0]


def test_a_hundred_hypotheses_in_serial_families_of_one_are_a_fixed_sequence():
    p = (np.random.default_rng(1).random(100) / 39).tolist()
    result = evaluate_p(gatekeeping(*[(1, "holm", {"gate": "serial"})] * 100), p)
    assert column(result, "adjusted_p") == np.maximum.accumulate(p).tolist()


@pytest.mark.parametrize("test", ["holm", "hochberg", "hommel"])
def test_retesting_controls_the_familywise_error_rate(test):
    alpha, trials, weights = 0.1, 20_000, {"weights": [0.8, 0.2]} if test != "hochberg" else {}
    families = (2, test, {"gamma": 0.5, **weights}), (2, test, {"gamma": 0.25}), (1, test)
    decide = parsed(gatekeeping(*families, alpha=alpha, retest=True)).procedure.decider(Scale())
    noise = np.random.default_rng(1).standard_normal((5, trials))
    truths = map(np.array, product([True, False], repeat=5))
    worst = max(decide(noise + 8 * ~is_true[:, None])[is_true].any(axis=0).mean() for is_true in truths)
    assert worst == pytest.approx(alpha, abs=3.5 * np.sqrt(alpha * (1 - alpha) / trials))


def test_only_families_with_simes_tests_assume_anything():
    def assumptions(*families, **more):
        return parsed(gatekeeping(*families, **more)).procedure.assumptions()[0]

    assert "any dependence" in assumptions((2, "hochberg", {"gamma": 0}), (2, "holm"))
    assert "Within family 1," in assumptions((2, "hochberg", {"gamma": 0}), (2, "holm"), retest=True)
    assert "Within family 2," in assumptions((2, "bonferroni"), (2, "hommel"))


def test_waste_is_a_finding():
    strategy = gatekeeping((2, "holm", {"weights": [0.9, 0], "gate": "serial"}), (2, "bonferroni"))
    codes = [finding.code for finding in parsed(strategy).procedure.findings()]
    assert codes == ["alpha_unused", "never_rejected", "never_rejected", "needless_truncation"]


def test_the_picture_has_a_tier_for_each_family_and_no_gate_after_the_last():
    [picture] = parsed(gatekeeping((2, "holm", {"gamma": 0.5}), (1, "holm"), retest=True)).procedure.pictures()
    first, last = picture.tiers
    assert (first.members, first.test, last.gate, picture.retest) == (
        (0, 1),
        "truncated Holm (gamma = 1/2)",
        None,
        True,
    )
    assert first.gate.startswith("parallel gate: passes on 1/2 of the rejected weight")


def test_intersections_are_refused_where_no_weights_describe_the_procedure():
    with pytest.raises(alphalock.InvalidInput, match="only with Bonferroni and Holm"):
        parsed(gatekeeping((2, "bonferroni"), (2, "holm"), retest=True)).procedure.intersections()
