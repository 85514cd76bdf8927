"""Which evidence counts as having been sent before. The rules are those of docs/studies.md."""

import random

import pytest

from alphalock.documents.evidence import Submission, read_evidence
from alphalock.documents.strategy import read_strategy
from alphalock.workflows.gists import Gist, gists_of, salvaged_gists


def gist(*p_values):
    return Gist(tuple(sorted(p_values)))


def subjects(arms, responses, *, names=("arm", "y"), levels=("A", "B")):
    group, response = names
    comparison = {"response": response, "contrast": dict(zip(levels, (1, -1), strict=True))}
    procedure = {"type": "linear_model", "group": group, "comparisons": {"H": comparison}, "adjustment": "single_step"}
    strategy = read_strategy({"alpha": 0.025, "hypotheses": ["H"], "procedure": procedure})
    data = {group: [levels[arm] for arm in arms], response: list(responses)}
    submission = Submission({"data": data})
    return gists_of(submission, strategy, read_evidence(submission, strategy.procedure))[0]


@pytest.mark.parametrize(
    ("earlier", "later", "after_dry_run", "after_interim"),
    [
        ((0.0123456, 0.456789), (0.0123, 0.457), True, True),
        ((0.01, 0.02, 0.5), (0.01, 0.02), True, True),
        ((0.01, 0.02), (0.01, 0.02, 0.5), True, False),
        ((0.0123, 0.0456, 0.789), (0.0123, 0.0456, 0.321), True, False),
        ((0.0123, 0.0456, 1.0), (0.0123, 0.0456), True, True),
        ((0.01, 0.02, 0.5), (0.01, 0.02, 0.6), False, False),
        ((0.0123, 0.5), (0.0123, 0.6), False, False),
        ((0.5, 0.5, 0.1), (0.5, 0.5), False, False),
        ((0.01, 0.2), (0.0104, 0.21), False, False),
        ((1.0, 0.0), (1.0, 1.0), False, False),
    ],
)
def test_p_values_are_known_again_when_more_than_chance_agrees(earlier, later, after_dry_run, after_interim):
    found = [gist(*later).was_sent_in(gist(*earlier), as_interim=flag) for flag in (False, True)]
    assert found == [after_dry_run, after_interim]


def test_the_standard_errors_that_dummy_codes_keep_and_one_estimate_are_not_the_real_evidence():
    real, dummy = (
        Gist((p,), estimates=(0.112, 0.135, estimate, 0.853)) for p, estimate in ((0.01, 0.712), (0.4, 0.801))
    )
    assert not real.was_sent_in(dummy, as_interim=False)


def test_dummy_p_values_of_four_decimals_are_not_taken_for_the_real_ones():
    rng = random.Random(5)

    def drawn():
        return gist(*(round(rng.random(), 4) for _ in range(rng.randint(2, 12))))

    assert not any(drawn().was_sent_in(drawn(), as_interim=False) for _ in range(5000))


def test_subject_data_is_known_again_in_another_order_and_under_other_names_but_not_with_dummy_codes():
    rng = random.Random(2)
    arms, responses = [0, 1] * 15, [round(rng.gauss(0, 1), 3) for _ in range(30)]
    real = subjects(arms, responses)
    renamed = subjects(arms[::-1], responses[::-1], names=("TRT", "CHG"), levels=("Placebo", "Active"))
    assert real.was_sent_in(renamed, as_interim=False)
    assert not real.was_sent_in(subjects(rng.sample(arms, 30), responses), as_interim=False)


def test_dummy_codes_that_give_a_yes_or_no_response_the_real_table_by_luck_are_still_dummy_codes():
    responses = [1, 1, 1, 0, 0, 0, 0, 0]
    arms = [0, 0, 1, 0, 0, 1, 1, 1]
    real = subjects(arms, responses)
    assert not real.was_sent_in(subjects([1, 0, 0, 1, 1, 1, 0, 0], responses), as_interim=False)
    assert real.was_sent_in(subjects(arms[::-1], responses[::-1]), as_interim=False)


@pytest.mark.parametrize(
    "content",
    [b'{"H1": 0.0123, "H2": 4.5e-2, "H3": NaN', b"H1;0,0123\nH2;0,045", "H1\t<.0123\nH2\t.045".encode("utf-16")],
)
def test_p_values_are_salvaged_from_what_cannot_be_read(content):
    assert salvaged_gists(Submission(), content) == [gist(0.0123, 0.045)]


def test_any_bytes_can_be_salvaged_stored_and_compared():
    rng = random.Random(4)
    for _ in range(2000):
        for found in salvaged_gists(
            Submission(), bytes(rng.choices(b"0019..eE-,;\t\0\xff", k=30)) + b" 5e-324 0.1e999"
        ):
            assert Gist.parse(found.content()) == found
            assert found.was_sent_in(found, as_interim=False)
            found.was_sent_in(gist(0.1, 0.2), as_interim=False)
