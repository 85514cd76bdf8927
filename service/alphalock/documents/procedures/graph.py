"""The schema of `graph`."""

from typing import ClassVar

from alphalock.documents.fields import Loaded
from alphalock.documents.json_text import JsonObject
from alphalock.documents.procedures.base import ProcedureSchema
from alphalock.documents.weights import canonical_design, read_design, transitions_field, weights_field
from alphalock.stats.procedures.base import Procedure
from alphalock.stats.procedures.graph import BonferroniGraph
from alphalock.stats.setting import Setting


class GraphSchema(ProcedureSchema):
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
        return BonferroniGraph(setting, read_design(loaded, setting))

    def canonical(self, procedure: BonferroniGraph) -> JsonObject:
        return canonical_design(procedure.design)
