"""Success criteria, against Python's own Boolean operators."""

from contextlib import suppress
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from alphalock import InvalidInput
from alphalock.documents.planning.criteria import MOST_DEPTH, read_criterion
from tests.support.documents import parsed, strategy_of

SPELLINGS = {
    "H1": "H1",
    "OS-ITT.2": "OS-ITT.2",
    'Dose "A" & (B)\\': r'"Dose \"A\" & (B)\\"',
    "at_least": "at_least",
    "2": "2",
}
SETTING = parsed(strategy_of({"type": "holm"}, list(SPELLINGS))).setting
TRIALS = list(product([False, True], repeat=len(SPELLINGS)))
FUZZ = settings(max_examples=300, derandomize=True, deadline=None, database=None)


def truth_table(text):
    return read_criterion(text, SETTING, "/success/win").holds(np.array(TRIALS).T).tolist()


def joined(parts, ours, pythons):
    return ours.join(part[0] for part in parts), pythons.join(part[1] for part in parts)


def compounds(inner):
    """Pairs of a criterion and the same in Python, which gives not, and, or the same precedence."""
    several = st.lists(inner, min_size=2, max_size=3)
    return st.one_of(
        inner.map(lambda part: (f"!{part[0]}", f"not {part[1]}")),
        inner.map(lambda part: (f"( {part[0]})", f"({part[1]})")),
        st.builds(joined, several, st.sampled_from(["&", " && "]), st.just(" and ")),
        st.builds(joined, several, st.sampled_from([" | ", "||"]), st.just(" or ")),
        st.builds(
            lambda least, parts: (f"at_least({least}, {parts[0]})", f"(sum([{parts[1]}]) >= {least})"),
            st.integers(1, 2),
            several.map(lambda parts: joined(parts, ",", ",")),
        ),
    )


LEAVES = st.sampled_from([(spelling, f"rejected[{position}]") for position, spelling in enumerate(SPELLINGS.values())])


@FUZZ
@given(st.recursive(LEAVES, compounds, max_leaves=10))
def test_a_criterion_means_what_python_makes_of_it(pair):
    text, python = pair
    assert truth_table(text) == [eval(python, {"rejected": trial}) for trial in TRIALS]


@FUZZ
@given(
    st.lists(
        st.sampled_from([*SPELLINGS.values(), *'&|!(),"\\ \n', "at_least(", "²", "9" * 5_000]) | st.text(max_size=2)
    )
)
def test_any_text_is_read_or_refused(pieces):
    with suppress(InvalidInput):
        assert len(truth_table("".join(pieces))) == len(TRIALS)


@pytest.mark.parametrize(
    ("text", "remark"),
    [
        ("h1", "Did you mean 'H1'?"),
        ("H1 &", "it ends where a hypothesis belongs"),
        ("H1 and 2", "'and' stands at character 4, where & or | belongs"),
        ("(H1 | 2", "a closing bracket"),
        ("H1)", "character 3"),
        ('H1 | "Dose', "the quote at character 6 is never closed"),
        ("at_least(3, H1, 2)", "from 1 to 2"),
        ("at_least(0, H1)", "from 1 to 1"),
        ("at_least(1.5, H1, 2)", "starts with '1.5'"),
        ("at_least(H1, 2)", "starts with 'H1'"),
        ("__import__('os')", "is not a hypothesis"),
        ("(" * 1_000 + "H1", f"limit of {MOST_DEPTH} levels"),
        ("!" * 1_000 + "H1", f"limit of {MOST_DEPTH} levels"),
    ],
)
def test_a_fault_is_named_with_its_place(text, remark):
    with pytest.raises(InvalidInput) as caught:
        truth_table(text)
    assert caught.value.problems[0].pointer == "/success/win"
    assert remark in str(caught.value)


def test_the_deepest_nesting_that_is_allowed_works():
    assert truth_table("(" * MOST_DEPTH + "H1" + ")" * MOST_DEPTH) == truth_table("H1")
