"""Permutation of two groups (Dmitrienko et al. 2009, section 2.8.4). Each statistic follows from one group's sum."""

import math
from abc import abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import combinations, islice

import numpy as np

from alphalock.stats.arrays import Booleans, Floats, Integers
from alphalock.stats.numerics.fisher import fewest_events, fisher_p_values
from alphalock.stats.numerics.least_squares import lengths
from alphalock.stats.numerics.random_stream import RandomStream
from alphalock.stats.outcome import Particulars
from alphalock.stats.procedures.subjects.fit import Fit
from alphalock.stats.procedures.subjects.model import quoted
from alphalock.stats.procedures.subjects.resampler import Observed, Resampler, Shape, block_sizes
from alphalock.stats.procedures.subjects.sample import Sample, data_refusal

THIRD_ARM = "Permuting a third arm in breaks control of the error rate."

_LEAST_BLOCK = 32  # Narrower matrix products wait for memory.
_MOST_ENUMERATED_MEMBERS = 32  # Beyond it, there are always more assignments than resamples.
_SUM_ROUNDING = 1e-11
_P_ROUNDING = 1e-10


@dataclass(frozen=True)
class Events(Particulars):
    events: Mapping[str, int]


def resamples_needed(sample: Sample, resamples: int) -> int:
    """All assignments of the subjects to two groups of these sizes, if they are no more than `resamples`."""
    return min(resamples, _assignments(sample))


def _assignments(sample: Sample) -> int:
    return math.comb(sample.size, min(int(sample.group.sizes.min()), _MOST_ENUMERATED_MEMBERS))


class Permutation(Resampler):
    """`_members` marks the smaller group, and `_directions` says whether its large sums speak against a hypothesis."""

    _summed: Floats

    def __init__(self, sample: Sample, resamples: int) -> None:
        if others := sample.other_groups:
            raise data_refusal(
                f"A permutation test needs exactly two groups, but the column '{sample.group.name}' also holds "
                f"{quoted(others)}. {THIRD_ARM} Send only the subjects of {quoted(sample.model.groups)}.",
                sample.group.name,
            )
        super().__init__(sample, resamples)
        smaller = int(sample.group.sizes.argmin())
        self._members, self._size = sample.group.codes == smaller, int(sample.group.sizes[smaller])
        self._directions = self._signs * np.sign(sample.contrasts[:, smaller]).astype(np.int64)

    @staticmethod
    def work(shape: Shape, resamples: int) -> float:
        return resamples * (shape.subjects * (6 + shape.responses / 10) + 15 * shape.hypotheses)

    @property
    def enumerates(self) -> bool:
        return self._resamples == _assignments(self._sample)

    def scores(self, stream: RandomStream) -> Iterator[Floats]:
        for members in self._memberships(stream):
            yield self._scores((self._summed @ members.astype(np.float64).T)[self._sample.response_of])

    @abstractmethod
    def _scores(self, sums: Floats) -> Floats: ...

    def _observed_sums(self) -> Floats:
        sums: Floats = self._summed[:, self._members].sum(axis=1)[self._sample.response_of, None]
        return sums

    def _memberships(self, stream: RandomStream) -> Iterator[Booleans]:
        subjects = self._sample.size
        every = combinations(range(subjects), self._size) if self.enumerates else None
        for rows in block_sizes(self._resamples, max(subjects, len(self._signs)), _LEAST_BLOCK):
            if every:
                members = np.zeros((rows, subjects), dtype=bool)
                np.put_along_axis(members, np.array(list(islice(every, rows))), True, axis=1)
                yield members
            else:
                yield stream.subsets(rows, subjects, self._size)


class PermutedT(Permutation):
    """The pooled t statistic rises with the sum of a centred response of length 1, in the same way for every response.

    So the sums serve as scores. Each is granted what rounding, of the sum and of the data itself, may have taken.
    """

    def __init__(self, sample: Sample, resamples: int) -> None:
        super().__init__(sample, resamples)
        fit, centred = Fit.of(sample), sample.strata.centred(sample.responses).values
        spreads = lengths(centred)
        rounding = _SUM_ROUNDING + np.finfo(float).eps * lengths(sample.responses) / spreads
        self._summed, self._rounding = centred / spreads[:, None], rounding[sample.response_of, None]
        self.observed = Observed.of_fit(fit, (self._scores(self._observed_sums()) - 2 * self._rounding)[:, 0])

    def _scores(self, sums: Floats) -> Floats:
        return self._turned(sums * self._directions[:, None]) + self._rounding


class PermutedFisher(Permutation):
    """The score is minus the exact p-value, looked up by the count. Equal totals and directions share a table."""

    p_is_exact = True

    def __init__(self, sample: Sample, resamples: int) -> None:
        super().__init__(sample, resamples)
        _check_events(sample)
        self._summed = sample.responses
        totals = sample.responses.sum(axis=1).astype(np.int64)
        self._table, self._offsets = self._tables(totals[sample.response_of])
        scores = self._scores(self._observed_sums())[:, 0]
        by_group = np.array([sample.responses[:, sample.group.codes == code].sum(axis=1) for code in (0, 1)], dtype=int)
        counts = by_group.T[sample.response_of].tolist()
        events = tuple(Events(dict(zip(sample.group.levels, each, strict=True))) for each in counts)
        warnings = sample.warnings()
        if idle := [sample.model.responses[row] for row in np.flatnonzero(totals % sample.size == 0)]:
            warnings.append(f"No subject differs from another in {quoted(idle)}, so the exact p-value is 1.")
        p_values = [float(f"{-score:.12g}") for score in scores]  # So that 1/20 is 0.05, and not just above it.
        self.observed = Observed(scores * (1 + _P_ROUNDING), events, warnings, None if self.enumerates else p_values)

    def _tables(self, totals: Integers) -> tuple[Floats, Integers]:
        """All tables in one array, and where each hypothesis's count 0 would stand in it."""
        subjects, directions = self._sample.size, self._directions * (self._sample.model.setting.sides == 1)
        kinds = list(zip(totals.tolist(), directions.tolist(), strict=True))
        tables, offsets, start = [], {}, 0
        for total, direction in dict.fromkeys(kinds):
            tables.append(-fisher_p_values(subjects, self._size, total, direction))
            offsets[total, direction] = start - fewest_events(subjects, self._size, total)
            start += len(tables[-1])
        return np.concatenate(tables), np.array([offsets[kind] for kind in kinds])

    def _scores(self, sums: Floats) -> Floats:
        return self._table.take(sums.astype(np.int64) + self._offsets[:, None])


def _check_events(sample: Sample) -> None:
    if (other := (sample.responses != 0) & (sample.responses != 1)).any():
        name = sample.model.responses[other.any(axis=1).argmax()]
        raise data_refusal(
            f"The response '{name}' holds {float(sample.responses[other][0])!r}, but Fisher's exact test counts "
            "events. Send 1 for a subject with the event, and 0 for one without.",
            name,
        )
