"""A group-sequential plan in words."""

from collections.abc import Iterator
from fractions import Fraction

from alphalock.stats.numerics.spending import SpendingFunction
from alphalock.stats.procedures.sequential.plan import Follows, HypothesisPlan, LookPlan, OwnTime

_FUNCTIONS = {
    SpendingFunction.OBRIEN_FLEMING: "the Lan-DeMets function of O'Brien-Fleming type",
    SpendingFunction.POCOCK: "the Lan-DeMets function of Pocock type",
    SpendingFunction.POWER: "the power function with exponent {}",
    SpendingFunction.HWANG_SHIH_DECANI: "the Hwang-Shih-DeCani function with parameter {}",
}
_TIMES = {
    OwnTime.OBSERVED: "its observed information divided by its last planned information, at most 1",
    OwnTime.MINIMUM: "the lesser of its observed and planned information, divided by its last planned information",
}


def plan_paragraphs(plan: LookPlan, look_back: bool) -> Iterator[str]:
    results = "any of its results so far" if look_back else "its latest result"
    yield (
        "The hypotheses are tested by a group-sequential graphical procedure (Maurer and Bretz 2013). Each hypothesis "
        "spends its current level over its looks by its own spending function, and its last planned look spends the "
        "rest, even if information fell short. The bounds use the correlations that follow from the observed "
        f"information. At each look, a hypothesis is rejected when {results} has a p-value at or below the nominal "
        "bound for that result. Its level is then passed on along its edges, the graph is updated by algorithm 1 of "
        "Bretz et al. (2009), all bounds are computed again at the new levels, and testing goes on until no further "
        "hypothesis can be rejected. A rejection is never taken back."
    )
    yield " ".join(_sentences(name, own, plan) for name, own in zip(plan.setting.ids, plan.hypotheses, strict=True))


def _sentences(name: str, own: HypothesisPlan, plan: LookPlan) -> str:
    *earlier, last = (f"{_number(amount)} at look {look}" for look, amount in own.planned.items())
    if not earlier:
        return f"{name} is analysed once, at look {own.last_look}, where it spends its whole level."
    rule = own.spending_time
    time = f"that of {plan.setting.ids[rule.leader]} at the same look" if isinstance(rule, Follows) else _TIMES[rule]
    function = _FUNCTIONS[own.spending.function].format(_number(own.spending.parameter))
    return (
        f"{name} is analysed with planned information {', '.join(earlier)} and {last}. It spends by {function}, "
        f"and its spending time is {time}."
    )


def _number(value: Fraction) -> str:
    """Exact, since a plan must determine the strategy: a decimal where that is short, else a fraction."""
    decimal = f"{float(value):.12g}"
    return decimal if Fraction(decimal) == value else str(value)
