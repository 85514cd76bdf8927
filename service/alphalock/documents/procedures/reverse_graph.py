"""The schema of `reverse_graph`."""

from typing import ClassVar

from alphalock.documents.fields import Loaded
from alphalock.documents.json_text import JsonObject
from alphalock.documents.procedures.base import ProcedureSchema
from alphalock.documents.weights import canonical_design, read_design, transitions_field, weights_field
from alphalock.stats.closure.checks import check_digits
from alphalock.stats.procedures.base import Procedure
from alphalock.stats.procedures.reverse_graph import ReverseGraph
from alphalock.stats.setting import Setting


class ReverseGraphSchema(ProcedureSchema):
    procedure = ReverseGraph
    example: ClassVar[JsonObject] = {
        "strategy": {
            "alpha": 0.05,
            "hypotheses": ["H1", "H2", "H3"],
            "procedure": {
                "type": "reverse_graph",
                "weights": [0.5, 0.3, 0.2],
                "transitions": [[0, "3/5", "2/5"], ["2/3", 0, "1/3"], ["1/2", "1/2", 0]],
            },
        },
        "evidence": {"p_values": {"H1": 0.03, "H2": 0.035, "H3": 0.04}},
    }

    weights = weights_field(required=True)
    transitions = transitions_field()

    def build(self, loaded: Loaded, setting: Setting) -> Procedure:
        design = read_design(loaded, setting)
        check_digits([design], "transitions")
        return ReverseGraph(setting, design)

    def canonical(self, procedure: ReverseGraph) -> JsonObject:
        return canonical_design(procedure.design)
