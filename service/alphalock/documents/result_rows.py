"""The rows of `results`: each gives a p-value, or what one is derived from."""

from dataclasses import dataclass, field
from decimal import Decimal

from alphalock.documents.fields import Document, Flag, Id, Loaded, Real, Whole
from alphalock.documents.p_values import PValue, SentP
from alphalock.stats.errors import InvalidInput, pointer
from alphalock.stats.evidence import Estimate, EvidenceKind, Result
from alphalock.stats.numerics.tails import p_value
from alphalock.stats.procedures.base import Procedure
from alphalock.stats.setting import EffectScale, Hypothesis
from alphalock.stats.wording import figure, sided

_LARGEST = 1e150


class ResultRowSchema(Document):
    hypothesis = Id(required=True)
    p = PValue()
    statistic = Real("The z or t statistic against the null value, with the sign of the estimate as it is.")
    estimate = Real(above=-_LARGEST, below=_LARGEST)
    se = Real("The standard error; for a ratio, that of its logarithm.", above=0, below=_LARGEST)
    df = Real("Degrees of freedom. Without any, the statistic is normal.", above=0)
    look = Whole("Group sequential: the look, counted from 1.", minimum=1)
    information = Real("Group sequential: the information observed, such as the number of events.", above=0)
    skipped = Flag("Group sequential: this planned analysis did not take place.")


@dataclass
class RowReader:
    """Reads rows for one procedure, and gathers what the result should say about them."""

    procedure: Procedure
    common_df: float | None
    warnings: list[str] = field(default_factory=list)

    def read(self, number: int, position: int, row: Loaded) -> Result:
        hypothesis = self.procedure.setting.hypotheses[position]
        self._check_look(number, row)
        information = Decimal(repr(row["information"])) if "information" in row else None
        if row.get("skipped"):
            if given := sorted(row.keys() & {"p", "statistic", "estimate", "se"}):
                raise _refusal(
                    number, given[0], f"The row of {hypothesis.id} is skipped, yet has a result. Remove one."
                )
            return Result(number, position, None, look=row["look"], information=information)
        df = self._df(position, row)
        estimate = _estimate(number, hypothesis, row, df)
        if "se" in row and not estimate:
            self.warnings.append(f"{hypothesis.id} has a standard error but no estimate, so it gets no limits.")
        p = self._p(number, hypothesis, row, estimate, df)
        return Result(number, position, p, estimate, df, row.get("look"), information)

    def _check_look(self, number: int, row: Loaded) -> None:
        name = row["hypothesis"]
        if self.procedure.takes is EvidenceKind.LOOKS:
            if "look" not in row:
                raise _refusal(number, "look", f"The row of {name} needs its look, counted from 1.")
        elif row.get("skipped"):
            raise _refusal(number, "skipped", f"This strategy has no looks to skip. List {name} under not_tested.")
        elif row.get("look", 1) != 1:
            detail = f"The row of {name} is for look {row['look']}, but this strategy plans a single analysis."
            raise _refusal(number, "look", f"{detail} Interim looks need a 'group_sequential_graph'.")

    def _df(self, position: int, row: Loaded) -> float | None:
        sent: float | None = row.get("df", self.common_df)
        locked = self.procedure.locked_df(position)
        if sent is not None and locked is not None and sent != locked:
            self.warnings.append(
                f"{row['hypothesis']} comes with df = {sent:g}, but the strategy fixes {locked:g}. Its own p-value "
                "uses the first, and the joint distribution the second."
            )
        return locked if sent is None else sent

    def _p(
        self, number: int, hypothesis: Hypothesis, row: Loaded, estimate: Estimate | None, df: float | None
    ) -> Decimal:
        sides, name = self.procedure.setting.sides, hypothesis.id
        statistics = {"statistic": row["statistic"]} if "statistic" in row else {}
        if estimate:
            statistics["estimate"] = hypothesis.distance(estimate.value) / estimate.se
        derived = {source: p_value(hypothesis.sign * value, df, sides) for source, value in statistics.items()}
        if "p" in row:
            sent: SentP = row["p"]
        elif derived:
            sent = SentP(Decimal(repr(derived.pop(next(iter(derived))))))
        else:
            raise _refusal(number, "p", f"The row of {name} needs p, or statistic, or both estimate and se.")
        if sent.bound:
            self.warnings.append(sent.remark(name))
        if source := next((source for source, p in derived.items() if sent.contradicts(p, sides)), None):
            self.warnings.append(_contradiction(name, sent, source, derived[source], sides))
        elif "estimate" in row and not estimate and sides == 1 and sent.value < 0.5:
            self._check_direction(hypothesis, row["estimate"])
        return sent.value

    def _check_direction(self, hypothesis: Hypothesis, estimate: float) -> None:
        if hypothesis.sign * hypothesis.distance(estimate) < 0:
            self.warnings.append(
                f"The p-value of {hypothesis.id} is below 0.5, but its estimate {figure(estimate)} lies on the side of "
                "the null hypothesis. The p-value was used as sent. Check whether it is two-sided."
            )


def _contradiction(name: str, sent: SentP, source: str, derived: float, sides: int) -> str:
    kind, other = sided(sides), sided(3 - sides)
    return (
        f"The p-value of {name}, {figure(float(sent.value))}, contradicts its {source}, which gives a {kind} "
        f"{figure(derived)}. The first was used. Check whether it is {other}, or tests another null value or direction."
    )


def _estimate(number: int, hypothesis: Hypothesis, row: Loaded, df: float | None) -> Estimate | None:
    if hypothesis.scale is EffectScale.RATIO and row.get("estimate", 1) <= 0:
        detail = f"The estimate of {hypothesis.id} is {figure(row['estimate'])}, but a ratio is positive."
        raise _refusal(number, "estimate", f"{detail} Send the ratio itself, not its logarithm.")
    return Estimate(row["estimate"], row["se"], df) if "estimate" in row and "se" in row else None


def _refusal(number: int, name: str, detail: str) -> InvalidInput:
    return InvalidInput.at(pointer("evidence", "results", number, name), detail)
