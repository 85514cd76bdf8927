"""The schema of `parametric`."""

from typing import ClassVar

from alphalock.documents.correlation import canonical_dependence, correlation_field, df_field, read_dependence
from alphalock.documents.fields import Choice, Loaded
from alphalock.documents.json_text import JsonObject
from alphalock.documents.procedures.base import ProcedureSchema
from alphalock.documents.weights import canonical_optional_weights, read_weights, weights_field
from alphalock.stats.procedures.base import Procedure
from alphalock.stats.procedures.parametric import Direction, Parametric
from alphalock.stats.setting import Setting


class ParametricSchema(ProcedureSchema):
    procedure = Parametric
    example: ClassVar[JsonObject] = {
        "strategy": {
            "alpha": 0.025,
            "hypotheses": ["Low", "Middle", "High"],
            "procedure": {
                "type": "parametric",
                "step": "down",
                "correlation": {"control_size": 120, "arm_sizes": [60, 60, 90]},
                "df": 326,
            },
        },
        "evidence": {
            "results": [
                {"hypothesis": "Low", "estimate": 1.9, "se": 1.26},
                {"hypothesis": "Middle", "estimate": 2.9, "se": 1.26},
                {"hypothesis": "High", "estimate": 3.4, "se": 1.12},
            ]
        },
    }

    step = Choice(Direction, "Single-step, step-down or step-up.", required=True)
    correlation = correlation_field(required=True)
    df = df_field()
    weights = weights_field("Shares of alpha, equal by default")

    def build(self, loaded: Loaded, setting: Setting) -> Procedure:
        dependence = read_dependence(loaded, setting, range(setting.size))
        return Parametric(setting, loaded["step"], dependence, read_weights(loaded.get("weights"), setting.ids))

    def canonical(self, procedure: Parametric) -> JsonObject:
        weights = canonical_optional_weights(procedure.weights, procedure.setting.ids)
        return {"step": procedure.step.value, **canonical_dependence(procedure.dependence), **weights}
