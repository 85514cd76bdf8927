"""What can be said of a closed test before there are any results: refusals, and whether it is consonant."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from alphalock.stats.arrays import Floats
from alphalock.stats.closure.closed_test import MOST_HYPOTHESES, MOST_SECONDS, Calibration, ClosedTest
from alphalock.stats.closure.explanation import intersection_name
from alphalock.stats.closure.groups import Group, LocalTest
from alphalock.stats.closure.lattice import halves, smallest
from alphalock.stats.errors import InvalidInput, pointer, procedure_pointer
from alphalock.stats.evidence import Evidence
from alphalock.stats.numerics.joint.levels import EVALUATIONS
from alphalock.stats.procedures.base import Finding, Severity
from alphalock.stats.procedures.graph_design import GraphDesign
from alphalock.stats.setting import Setting
from alphalock.stats.wording import figure, share

MOST_IN_PARAMETRIC_GROUP = 12

_MOST_WORK = MOST_HYPOTHESES**3 * 1_200**2  # Hypotheses cubed times digits squared, summed over the graphs.
_SECONDS_FOR_CONSONANCE = 1.0
_QUADRATURE_SLACK = 1e-8  # By how much, in relative terms, a solved level may be off.
_SAMPLING_SLACK = 5e-3


def check_size(setting: Setting) -> None:
    if setting.size > MOST_HYPOTHESES:
        raise InvalidInput.beyond_limit(
            pointer("strategy", "hypotheses"),
            f"{setting.size} hypotheses are beyond the limit of {MOST_HYPOTHESES} for a full closure, which Simes, "
            "Hochberg and parametric groups need. Test fewer, or use Bonferroni tests only.",
        )


def check_digits(designs: Sequence[GraphDesign], at: str) -> None:
    size = designs[0].setting.size
    digits = sum(design.graph.digits() ** 2 for design in designs) ** 0.5
    if size**3 * digits**2 > _MOST_WORK:
        raise InvalidInput.beyond_limit(
            procedure_pointer(at),
            f"Exact weights would grow to about {digits:,.0f} digits, and the limit on digit growth for a closure of "
            f"{size} hypotheses is {(_MOST_WORK / size**3) ** 0.5:,.0f}. Write the edges with fewer digits, as simple "
            "fractions, or with eps for a very small edge.",
        )


def check_groups(closed: ClosedTest) -> None:
    if closed.calibration is Calibration.COMMON and (ranked := [group for group in closed.groups if group.ranked]):
        raise InvalidInput.at(
            procedure_pointer("calibration"),
            f"Calibration 'common' is defined for parametric and Bonferroni groups, but the group of "
            f"{closed.setting.named(ranked[0].members)} has the test '{ranked[0].test}'. Use 'per_group'.",
        )
    if closed.setting.size > MOST_IN_PARAMETRIC_GROUP and (seconds := closed.integration_seconds) > MOST_SECONDS:
        raise InvalidInput.beyond_limit(
            procedure_pointer("groups"),
            f"The integrals of this closure could take about {seconds:,.0f} seconds, beyond the limit of "
            f"{MOST_SECONDS} on a closure's size times its integrals. Use smaller parametric groups, fewer hypotheses "
            "or a common correlation, or the procedure 'parametric'.",
        )


def check_equal_weights(closed: ClosedTest, groups: Mapping[int, Group]) -> None:
    """For Hochberg groups, by number. Floats find where the weights differ most; fractions say whether they do."""
    if not groups:
        return
    setting, table = closed.setting, closed.scheme.table()
    for number, group in groups.items():
        for mask in (table.shape[1] - 1, _most_unequal(table, group)):
            exact, present = closed.scheme.weights(mask), [j for j in group.members if mask >> j & 1]
            if unequal := [j for j in present if exact[j] != exact[present[0]]]:
                shown = " and ".join(f"{setting.ids[j]} has {share(exact[j])}" for j in (present[0], unequal[0]))
                raise InvalidInput.at(
                    procedure_pointer("groups", number, "test"),
                    "A Hochberg group needs equal weights in every intersection, but in "
                    f"{intersection_name(setting, mask)}, {shown}. Make the weights and edges symmetric within the "
                    f"group, or use '{LocalTest.SIMES}', which takes any weights.",
                )


def _most_unequal(table: Floats, group: Group) -> int:
    least, most = np.full(table.shape[1], np.inf), np.zeros(table.shape[1])
    for position in group.members:
        with_it = halves(least, position)[1]
        np.minimum(with_it, halves(table[position], position)[1], out=with_it)
        np.maximum(most, table[position], out=most)
    return int(np.divide(least, most, out=np.ones(len(most)), where=most > 0).argmin())


def consonance_findings(closed: ClosedTest) -> Iterator[Finding]:
    """Equation 8 of Xi et al. (2017): no local level falls when another hypothesis leaves the intersection."""
    if closed.scheme.monotone and not closed.dependences:
        return
    if closed.observes_correlation or EVALUATIONS * closed.integration_seconds > _SECONDS_FOR_CONSONANCE:
        cause = "the correlation is not known yet" if closed.observes_correlation else "it needs too many integrals"
        detail = f"Whether every rejected intersection leads to a rejected hypothesis was not checked, since {cause}."
        yield Finding("levels_unchecked", Severity.NOTE, f"{detail} Error control does not depend on it.")
        return
    slack = _QUADRATURE_SLACK if closed.by_quadrature else _SAMPLING_SLACK
    setting, levels = closed.setting, closed.levels(Evidence(), _SECONDS_FOR_CONSONANCE / 2)
    if drop := _first_drop(levels, slack):
        position, mask, leaving = drop
        before, after = levels[position, [mask, mask ^ 1 << leaving]]
        yield Finding(
            "not_consonant",
            Severity.WARNING,
            f"The local levels fail the condition for consonance (Xi et al. 2017, equation 8): that of "
            f"{setting.ids[position]} falls from {figure(before)} in {intersection_name(setting, mask)} "
            f"to {figure(after)} once {setting.ids[leaving]} is left out. So an "
            "intersection may be rejected while none of its hypotheses is, and no step-by-step shortcut applies. The "
            "full closure is tested, and the error rate is controlled all the same.",
        )


def _first_drop(levels: Floats, slack: float) -> tuple[int, int, int] | None:
    """A hypothesis, an intersection, and another member without which that hypothesis's level is lower."""
    for position, row in enumerate(levels):
        for leaving in (other for other in range(len(levels)) if other != position):
            without, containing = halves(row, leaving)
            if (drops := without < containing * (1 - slack)).any():
                high, low = np.nonzero(drops)
                return position, smallest((2 * high + 1 << leaving) + low), leaving
    return None
