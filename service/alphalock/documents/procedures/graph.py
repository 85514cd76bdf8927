"""The schema of `graph`. Only Simes, Hochberg and parametric groups make it build the closure."""

from typing import ClassVar

from alphalock.documents.fields import Loaded
from alphalock.documents.json_text import JsonObject
from alphalock.documents.procedures.groups import ClosedTestSchema, canonical_local_tests, checked, read_local_tests
from alphalock.documents.weights import canonical_design, read_design, transitions_field, weights_field
from alphalock.stats.closure.checks import check_digits, check_size
from alphalock.stats.procedures.base import Procedure
from alphalock.stats.procedures.closed import GroupedGraph, LocalTests
from alphalock.stats.procedures.exhaustive_graph import ExhaustiveDesign, ExhaustiveGraph
from alphalock.stats.procedures.graph import BonferroniGraph
from alphalock.stats.setting import Setting


class GraphSchema(ClosedTestSchema):
    procedure = BonferroniGraph
    example: ClassVar[JsonObject] = {
        "strategy": {
            "alpha": 0.025,
            "hypotheses": ["PFS", "OS", "ORR"],
            "procedure": {
                "type": "graph",
                "weights": {"PFS": "1/5", "OS": "4/5"},
                "transitions": {"PFS": {"OS": 1}, "OS": {"PFS": "1-eps", "ORR": "eps"}},
            },
        },
        "evidence": {"p_values": {"PFS": 0.001, "OS": 0.022, "ORR": 0.04}},
    }

    weights = weights_field(required=True)
    transitions = transitions_field()

    def build(self, loaded: Loaded, setting: Setting) -> Procedure:
        design, local = read_design(loaded, setting), read_local_tests(loaded, setting)
        if local.groups:
            check_size(setting)
            check_digits([design], "transitions")
            return checked(GroupedGraph(setting, local, design), loaded)
        if local.exhaustive:
            return ExhaustiveGraph(setting, ExhaustiveDesign(setting, design.weights, design.transitions))
        return BonferroniGraph(setting, design)

    def canonical(self, procedure: BonferroniGraph | GroupedGraph) -> JsonObject:
        is_exhaustive = isinstance(procedure, ExhaustiveGraph)
        local = procedure.local if isinstance(procedure, GroupedGraph) else LocalTests(exhaustive=is_exhaustive)
        return canonical_design(procedure.design) | canonical_local_tests(local, procedure.setting)
