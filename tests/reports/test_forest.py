import math
import random
import re
import sys
from fractions import Fraction
from xml.etree import ElementTree

import pytest

from alphalock.reports.drawing.forest import Effect, forest_svg
from alphalock.stats.setting import EffectScale, Hypothesis
from tests.support.svg import read_svg

DIFFERENCE = Hypothesis("D")
RATIO = Hypothesis("R", scale=EffectScale.RATIO, null_value=Fraction(1))


def tick(svg, label):
    return next(float(each.get("x")) for each in ElementTree.fromstring(svg).iter() if each.text == label)


def marks(svg):
    """Where the first row has its null value, its two limits and its estimate."""
    null, lower, upper, _, square, *_ = ElementTree.fromstring(svg).find(".//*[@class='effect']")
    starts = [float(re.match(r"M(\S+)", path.get("d"))[1]) for path in (null, lower, upper)]
    return [*starts, float(square.get("x")) + float(square.get("width")) / 2]


@pytest.mark.parametrize(
    ("effect", "labels"),
    [
        (Effect(DIFFERENCE, 2, -1, 4, False), ["0", "−1", "4", "2"]),
        (Effect(RATIO, 0.2, 0.1, 0.5, True), ["1", "0.1", "0.5", "0.2"]),
    ],
)
def test_each_mark_stands_above_its_value_on_the_axis(effect, labels):
    svg = forest_svg([effect], "Limits")
    assert marks(svg) == pytest.approx([tick(svg, label) for label in labels], abs=0.11)


def test_ratios_have_a_logarithmic_axis():
    svg = forest_svg([Effect(RATIO, 1, 0.5, 5, False)], "Limits")
    assert tick(svg, "1") - tick(svg, "0.5") == pytest.approx(tick(svg, "2") - tick(svg, "1"), abs=0.21)


def test_effects_of_another_scale_or_size_get_their_own_axis():
    effects = [Effect(DIFFERENCE, size, 0, None, True) for size in (10, 8, 0.05)] + [Effect(RATIO, 2, 1, None, True)]
    texts = read_svg(forest_svg(effects, "Limits")).texts
    assert (texts.count("Difference"), texts.count("Ratio (logarithmic axis)")) == (2, 1)


@pytest.mark.parametrize(
    ("effect", "words"),
    [
        (Effect(DIFFERENCE, 2, 0.5, None, True), "2 (at least 0.5)"),
        (Effect(DIFFERENCE, 2, 0, None, True), "2 (above 0)"),
        (Effect(RATIO, 0.7, None, 0.999996, True), "0.7 (at most 0.999996)"),
        (Effect(RATIO, 0.7, None, None, False), "0.7 (no finite limit)"),
    ],
)
def test_limits_are_given_in_words(effect, words):
    assert words in read_svg(forest_svg([effect], "Limits")).texts


def test_any_floats_give_a_plot_of_bounded_size():
    rng = random.Random(1)
    sizes = [0, 5e-324, 1e-300, 1e-9, 1, math.nextafter(1, 2), 1e150, sys.float_info.max]
    for _ in range(300):
        hypothesis = rng.choice([DIFFERENCE, RATIO])
        signs = [1] if hypothesis is RATIO else [1, -1]
        lower, estimate, upper = sorted(rng.choice(sizes) * rng.choice(signs) for _ in range(3))
        effect = Effect(hypothesis, estimate, rng.choice([lower, None]), rng.choice([upper, None]), rng.random() < 0.5)
        assert read_svg(forest_svg([effect], "Limits")).size.real < 1_000
