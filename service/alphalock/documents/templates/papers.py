"""The graphs and gatekeeping strategies that the papers show or describe."""

from collections.abc import Mapping, Sequence

from alphalock.documents.json_text import Json, JsonObject
from alphalock.documents.templates.template import Template, numbered, strategy

_BRETZ = "Bretz, Maurer, Brannath and Posch (2009)"
_XI = "Xi, Glimm, Maurer and Bretz (2017)"
_GOU = "Gou (2020)"
_DMITRIENKO = "Dmitrienko, Tamhane, Wang and Chen (2006)"


def _fixed(name: str, title: str, source: str, document: JsonObject) -> Template:
    return Template(name, title, source, lambda _: document)


def _graph(
    hypotheses: Sequence[Json], weights: JsonObject, edges: Mapping[str, JsonObject], **more: Json
) -> JsonObject:
    return strategy(hypotheses, {"type": "graph", "weights": weights, "transitions": edges, **more})


def _halves(*names: str) -> JsonObject:
    return dict.fromkeys(names, "1/2")


def _labelled(**labels: str) -> list[JsonObject]:
    return [{"id": name, "label": label} for name, label in labels.items()]


_THIRDS = dict.fromkeys(numbered(3), "1/3")
_PARALLEL = {"H1": _halves("H3", "H4"), "H2": _halves("H3", "H4")}
_EFFICACY_AND_SAFETY = _labelled(
    **{f"{kind[0].upper()}{dose}": f"Treatment {dose}, {kind}" for kind in ("efficacy", "safety") for dose in "123"}
)
_EFFICACY_EDGES = {
    "E1": {"S1": 1},
    "E2": {"S2": 1},
    "E3": {"S3": 1},
    "S1": _halves("E2", "E3"),
    "S2": _halves("E1", "E3"),
    "S3": _halves("E1", "E2"),
}
_XI_WEIGHTS = {"E1": "2/5", "E2": "2/5", "E3": "1/5"}

_DOSES_AND_ENDPOINTS = [
    {"id": f"H{i}{j}", "label": f"{dose} dose, {endpoint}"}
    for i, dose in enumerate(("High", "Low"), 1)
    for j, endpoint in enumerate(("relapse rate", "lesions", "disability"), 1)
]
_LAST_FAMILIES = {"H13": {"H22": "1-eps", "H23": "eps"}, "H22": {"H13": "1-eps", "H23": "eps"}}
_EPS_TO_THIRD_FAMILY = {"H13": "eps/2", "H22": "eps/2"}

_BRETZ_GRAPHS = (
    _fixed(
        "holm-of-two",
        "Holm's procedure for two hypotheses",
        f"{_BRETZ}, figure 1",
        _graph(numbered(2), _halves("H1", "H2"), {"H1": {"H2": 1}, "H2": {"H1": 1}}),
    ),
    _fixed(
        "parallel-gatekeeping",
        "Two primary hypotheses, either of which opens the gate to two secondary ones",
        f"{_BRETZ}, figure 2",
        _graph(numbered(4), _halves("H1", "H2"), {**_PARALLEL, "H3": {"H4": 1}, "H4": {"H3": 1}}),
    ),
    _fixed(
        "downward-graph",
        "Three hypotheses that pass their levels downwards only",
        f"{_BRETZ}, figure 5, top",
        _graph(numbered(3), _THIRDS, {"H1": _halves("H2", "H3"), "H2": {"H3": 1}}),
    ),
    _fixed(
        "looped-graph",
        "Two hypotheses that pass their levels to each other and to a third",
        f"{_BRETZ}, figure 5, bottom",
        _graph(numbered(3), _THIRDS, {"H1": _halves("H2", "H3"), "H2": _halves("H1", "H3")}),
    ),
    _fixed(
        "improved-fallback",
        "Fallback in which the last hypothesis returns its level to the others",
        f"{_BRETZ}, figure 7",
        _graph(numbered(3), _THIRDS, {"H1": {"H2": 1}, "H2": {"H3": 1}, "H3": _halves("H1", "H2")}),
    ),
    _fixed(
        "efficacy-and-safety",
        "Three treatments, each tested for efficacy and then for safety",
        f"{_BRETZ}, figure 8",
        _graph(_EFFICACY_AND_SAFETY, dict.fromkeys(numbered(3, "E"), "1/3"), _EFFICACY_EDGES),
    ),
    _fixed(
        "holm-gatekeeper",
        "Two hypotheses that must both be rejected before a third is tested",
        f"{_BRETZ}, figure 9",
        _graph(numbered(3), _halves("H1", "H2"), {"H1": {"H2": 1}, "H2": {"H1": "1-eps", "H3": "eps"}}),
    ),
    _fixed(
        "holm-gatekeeper-of-two",
        "Two hypotheses that must both be rejected before two weighted ones are tested",
        f"{_BRETZ}, figure 10",
        _graph(
            numbered(4),
            _halves("H1", "H2"),
            {
                "H1": {"H2": 1},
                "H2": {"H1": "1-eps", "H3": "0.8*eps", "H4": "0.2*eps"},
                "H3": {"H4": 1},
                "H4": {"H3": 1},
            },
        ),
    ),
    _fixed(
        "modified-fallback",
        "Fallback in which a level goes to the first hypothesis not yet rejected",
        f"{_BRETZ}, figure 11",
        _graph(numbered(3), _THIRDS, {"H1": {"H2": 1}, "H2": {"H1": "1-eps", "H3": "eps"}, "H3": {"H1": 1}}),
    ),
    _fixed(
        "improved-gatekeeping",
        "Parallel gatekeeping in which the secondary hypotheses return their levels",
        f"{_BRETZ}, figure 12",
        _graph(
            numbered(4),
            _halves("H1", "H2"),
            {**_PARALLEL, "H3": {"H4": "1-eps", "H1": "eps"}, "H4": {"H3": "1-eps", "H2": "eps"}},
        ),
    ),
)

_CASE_STUDY = (
    _fixed(
        "two-doses-in-sequence",
        "Two doses and three endpoints in one fixed sequence",
        f"{_BRETZ}, section 4, strategy 1",
        _graph(
            _DOSES_AND_ENDPOINTS,
            {"H11": 1},
            {"H11": {"H21": 1}, "H21": {"H12": 1}, "H12": {"H22": 1}, "H22": {"H13": 1}, "H13": {"H23": 1}},
        ),
    ),
    _fixed(
        "two-doses-by-dose",
        "Two doses, each with its own sequence of three endpoints",
        f"{_BRETZ}, section 4, strategy 2, first form",
        _graph(
            _DOSES_AND_ENDPOINTS,
            _halves("H11", "H21"),
            {
                **{"H11": {"H12": 1}, "H12": {"H13": 1}, "H13": {"H21": 1}},
                **{"H21": {"H22": 1}, "H22": {"H23": 1}, "H23": {"H11": 1}},
            },
        ),
    ),
    _fixed(
        "two-doses-sharing",
        "Two doses whose sequences share each level that is set free",
        f"{_BRETZ}, section 4, strategy 2, second form",
        _graph(
            _DOSES_AND_ENDPOINTS,
            _halves("H11", "H21"),
            {
                **{"H11": _halves("H12", "H21"), "H12": _halves("H13", "H21"), "H13": {"H21": 1}},
                **{"H21": _halves("H22", "H11"), "H22": _halves("H23", "H11"), "H23": {"H11": 1}},
            },
        ),
    ),
    _fixed(
        "two-doses-serial-families",
        "Two ordered doses in four families, each wholly rejected before the next is tested",
        f"{_BRETZ}, section 4, strategy 3",
        _graph(
            _DOSES_AND_ENDPOINTS,
            {"H11": 1},
            {
                "H11": _halves("H12", "H21"),
                "H12": {"H21": "1-eps", **_EPS_TO_THIRD_FAMILY},
                "H21": {"H12": "1-eps", **_EPS_TO_THIRD_FAMILY},
                **_LAST_FAMILIES,
            },
        ),
    ),
    _fixed(
        "two-doses-parallel-families",
        "Two ordered doses in four families; one rejection in the second opens the third",
        f"{_BRETZ}, section 4, strategy 3, the alternative in its text",
        _graph(
            _DOSES_AND_ENDPOINTS,
            {"H11": 1},
            {
                "H11": _halves("H12", "H21"),
                "H12": _halves("H13", "H22"),
                "H21": _halves("H13", "H22"),
                **_LAST_FAMILIES,
            },
        ),
    ),
)

_ATMOSPHERE: tuple[list[JsonObject], JsonObject, JsonObject] = (
    _labelled(H1="Combination superior", H2="Monotherapy non-inferior", H3="Monotherapy superior"),
    _halves("H1", "H2"),
    {"H1": {"H2": 1}, "H2": {"H1": "1/4", "H3": "3/4"}, "H3": {"H1": 1}},
)

_OTHER_PAPERS = (
    _fixed(
        "weighted-efficacy-and-safety",
        "Three weighted doses, each tested for efficacy and then for safety",
        f"{_XI}, figure 1",
        _graph(_EFFICACY_AND_SAFETY, _XI_WEIGHTS, _EFFICACY_EDGES),
    ),
    _fixed(
        "parametric-efficacy-and-safety",
        "Three weighted doses, with a parametric test of the efficacy hypotheses",
        f"{_XI}, figure 1 and table 2 (C)",
        _graph(
            _EFFICACY_AND_SAFETY,
            _XI_WEIGHTS,
            _EFFICACY_EDGES,
            groups=[{"hypotheses": numbered(3, "E"), "test": "parametric", "correlation": 0.5}],
        ),
    ),
    _fixed(
        "reverse-of-two",
        "Reverse graph for two hypotheses",
        f"{_GOU}, figure 1",
        _graph(numbered(2), _halves("H1", "H2"), {"H1": {"H2": 1}, "H2": {"H1": 1}}, type="reverse_graph"),
    ),
    _fixed(
        "reverse-of-three",
        "Reverse graph for three weighted hypotheses",
        f"{_GOU}, figure 2 and section 3",
        _graph(
            numbered(3),
            {"H1": "1/2", "H2": "3/10", "H3": "1/5"},
            {"H1": {"H2": "3/5", "H3": "2/5"}, "H2": {"H1": "2/3", "H3": "1/3"}, "H3": _halves("H1", "H2")},
            type="reverse_graph",
        ),
    ),
    _fixed(
        "reverse-power-study",
        "Reverse graph of the paper's comparison of power",
        f"{_GOU}, table 1",
        _graph(
            numbered(3),
            {"H1": "2/5", "H2": "1/4", "H3": "7/20"},
            {"H1": {"H2": "2/3", "H3": "1/3"}, "H2": _halves("H1", "H3"), "H3": {"H1": "1/4", "H2": "3/4"}},
            type="reverse_graph",
        ),
    ),
    _fixed("atmosphere", "The ATMOSPHERE trial", f"{_GOU}, section 3", _graph(*_ATMOSPHERE)),
    _fixed(
        "atmosphere-reversed",
        "The ATMOSPHERE trial as a reverse graph",
        f"{_GOU}, section 3",
        _graph(*_ATMOSPHERE, type="reverse_graph"),
    ),
    _fixed(
        "stepwise-gatekeeping",
        "Two Bonferroni families as parallel gates before a Holm family",
        f"{_DMITRIENKO}, table 1",
        strategy(
            numbered(8),
            {
                "type": "gatekeeping",
                "families": [
                    {"hypotheses": ["H1", "H2"], "test": "bonferroni"},
                    {"hypotheses": ["H3", "H4"], "test": "bonferroni"},
                    {"hypotheses": ["H5", "H6", "H7", "H8"], "test": "holm"},
                ],
            },
        ),
    ),
)

PAPER_TEMPLATES = (*_BRETZ_GRAPHS, *_CASE_STUDY, *_OTHER_PAPERS)
