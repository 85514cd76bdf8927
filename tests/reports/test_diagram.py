import random
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest

from alphalock.documents.evidence import Submission, read_evidence
from alphalock.documents.procedures import SCHEMAS
from alphalock.documents.python_values import from_python
from alphalock.documents.templates import TEMPLATES, template_document
from alphalock.reports.diagram import diagram_svg, remaining_svg
from alphalock.stats.errors import InvalidInput
from tests.support.documents import parsed, strategy_of
from tests.support.graphs import graph_strategy, random_graph
from tests.support.rich_study import STRATEGY
from tests.support.svg import read_svg

README_PICTURE = Path(__file__).parents[2] / "docs/images/graph.svg"
EXAMPLE = SCHEMAS["graph"].example["strategy"]
FAMILIES = {
    "type": "gatekeeping",
    "families": [
        {"hypotheses": ["H1", "H2"], "test": "bonferroni", "weights": {"H1": "9/10", "H2": "1/10"}},
        {"hypotheses": [f"H{number}" for number in range(3, 10)], "test": "holm", "gate": "serial"},
        {"hypotheses": ["H10"], "test": "holm"},
    ],
    "retest": True,
}


def svg_of(strategy, p_values=None):
    read = parsed(strategy)
    submission = Submission(from_python({"p_values": p_values}, "evidence"))
    return diagram_svg(read, p_values and read_evidence(submission, read.procedure))


def drawn(strategy, p_values=None):
    return read_svg(svg_of(strategy, p_values))


def complete_graph(size, hypotheses=None):
    matrix = [[Fraction(source != target, size - 1) for target in range(size)] for source in range(size)]
    return graph_of([Fraction(1, size)] * size, matrix, hypotheses)


def chain(size):
    return graph_of([1] + [0] * (size - 1), [[int(to == at + 1) for to in range(size)] for at in range(size)])


def graph_of(weights, matrix, hypotheses=None):
    return strategy_of({"type": "graph", "weights": weights, "transitions": matrix}, hypotheses or len(weights))


def refusal_of(strategy):
    with pytest.raises(InvalidInput) as caught:
        svg_of(strategy)
    return caught.value


def test_every_weight_label_and_edge_is_where_it_belongs():
    diagram = drawn(STRATEGY)
    assert diagram.node("OS").lines == ("OS", "Overall survival", "weight 4/5")
    assert diagram.edges() == {(0, 1): "1/2", (0, 2): "1/2", (1, 0): "1−ε", (1, 3): "ε", (2, 3): "1", (3, 1): "1"}


def test_hypotheses_with_weight_stand_on_top_and_the_others_below_their_sources():
    pfs, os, orr, qol = (node.centre for node in drawn(STRATEGY).nodes)
    assert pfs.imag == os.imag < orr.imag == qol.imag
    assert pfs.real == orr.real < os.real == qol.real


@pytest.mark.parametrize("seed", range(36))
def test_nothing_overlaps_in_a_random_graph_before_or_after_a_rejection(seed):
    rng, size = random.Random(seed), seed % 12 + 1
    weights, matrix = random_graph(rng, size, with_eps=seed % 3 == 0)
    strategy = graph_strategy(weights, matrix)
    diagram = drawn(strategy)
    assert diagram.faults() == []
    assert set(diagram.edges()) == {(at, to) for at in range(size) for to in range(size) if any(matrix[at][to])}
    if after := remaining_svg(parsed(strategy).procedure, {rng.randrange(size)}):
        assert read_svg(after).faults() == []


@pytest.mark.parametrize("ids", [None, [f"{number:W>64}" for number in range(12)]], ids=["short ids", "long ids"])
def test_nothing_overlaps_in_the_complete_graph_of_twelve(ids):
    diagram = drawn(complete_graph(12, ids))
    assert diagram.faults() == []
    assert len(diagram.edges()) == 132
    assert ["".join(node.lines[:-1]) for node in diagram.nodes] == list(parsed(complete_graph(12, ids)).setting.ids)


@pytest.mark.parametrize("name", TEMPLATES)
def test_a_template_is_drawn_cleanly_for_a_page_or_said_to_have_no_diagram(name):
    strategy = template_document(name, {})["strategy"]
    if parsed(strategy).procedure.pictures():
        diagram = drawn(strategy)
        assert diagram.faults() == []
        assert diagram.size.real < 1_000
    else:
        assert "has no diagram" in str(refusal_of(strategy))


def test_a_long_sequence_winds_and_stays_as_wide_as_a_page():
    diagram = drawn(chain(100))
    assert diagram.faults() == []
    assert diagram.size.real < 800


def test_a_rejection_is_marked_by_a_word_and_an_outline_and_the_graph_that_is_left_follows():
    diagram = drawn(EXAMPLE, {"PFS": 0.001, "OS": 0.5, "ORR": 0.5})
    pfs, os, _, *after = diagram.nodes
    assert (pfs.lines, os.lines) == (("PFS", "weight 1/5", "rejected"), ("OS", "weight 4/5"))
    assert float(dict(pfs.style)["stroke-width"]) > 2 * float(dict(os.style)["stroke-width"])
    # Bretz et al. (2009), algorithm 1: OS gains the 1/5, and its edge to ORR becomes eps / (1 - (1 - eps)) = 1.
    assert [node.lines for node in after] == [("PFS", "rejected"), ("OS", "weight 1"), ("ORR", "weight 0")]
    assert diagram.edges()[4, 5] == "1"


def test_families_hold_their_members_in_order_with_tests_gates_and_retest():
    diagram = drawn(strategy_of(FAMILIES, 10), {f"H{number}": 0.001 if number == 1 else 0.9 for number in range(1, 11)})
    first, second, third = diagram.families
    assert first.lines == ("Family 1: Bonferroni", "H1", "weight 9/10", "rejected", "H2", "weight 1/10")
    assert first.end.imag < second.start.imag < second.end.imag < third.start.imag
    assert [sum(family.overlaps(node) for node in diagram.nodes) for family in diagram.families] == [2, 7, 1]
    assert diagram.faults() == []
    assert all(word in " ".join(diagram.texts) for word in ("parallel gate", "serial gate", "retest"))


def test_a_screen_reader_gets_the_whole_graph():
    diagram = drawn(EXAMPLE)
    assert diagram.title == "Graphical procedure"
    assert "OS has weight 4/5." in diagram.description
    assert "Edges from OS: 1−ε to PFS, ε to ORR." in diagram.description


def test_text_stays_text():
    hypotheses = [{"id": "<script>&\"'", "label": "a\x01b\ufffe\u202e]]>"}, "</svg>"]
    diagram = drawn(complete_graph(2, hypotheses))
    assert [node.lines[:-1] for node in diagram.nodes] == [("<script>&\"'", "ab]]>"), ("</svg>",)]


def test_another_process_gives_the_same_bytes():
    script = "from tests.reports.test_diagram import *; sys.stdout.buffer.write(svg_of(complete_graph(6)).encode())"
    other = subprocess.run(
        [sys.executable, "-c", script], cwd=Path(__file__).parents[2], capture_output=True, check=True
    )
    assert other.stdout.decode() == svg_of(complete_graph(6))


def test_a_procedure_without_a_picture_is_refused_with_a_way_out():
    error = refusal_of(strategy_of({"type": "hochberg"}, 3))
    assert (error.code, error.problems[0].pointer) == ("not_supported", "/strategy/procedure/type")
    assert "/v1/inspect" in str(error)


@pytest.mark.parametrize(
    ("strategy", "limit"),
    [
        (strategy_of({"type": "holm"}, 101), "limit of 100"),
        (complete_graph(13), "132 in one graph"),
        (graph_of([1] + [0] * 59, [[int(to == 0 != at) for to in range(60)] for at in range(60)]), "1,500 pixels"),
    ],
)
def test_what_would_not_be_legible_is_refused_with_its_limit(strategy, limit):
    error = refusal_of(strategy)
    assert error.code == "limit_exceeded"
    assert limit in str(error)


def test_the_picture_in_the_readme_is_current(tmp_path):
    (tmp_path / "graph.svg").write_text(svg := svg_of(STRATEGY) + "\n", encoding="utf-8")
    assert README_PICTURE.read_text(encoding="utf-8") == svg, f"Copy {tmp_path / 'graph.svg'} to {README_PICTURE}."
