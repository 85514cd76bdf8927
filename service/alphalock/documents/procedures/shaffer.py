"""The schema of `shaffer`."""

from typing import ClassVar

from alphalock.documents.fields import Entries, Exact, Loaded, Whole
from alphalock.documents.json_text import JsonObject
from alphalock.documents.procedures.base import ProcedureSchema
from alphalock.documents.weights import by_hypothesis
from alphalock.stats.errors import InvalidInput, procedure_pointer
from alphalock.stats.procedures.base import Procedure
from alphalock.stats.procedures.classical.shaffer import Shaffer
from alphalock.stats.setting import Setting

_MOST_GROUPS = 64


class ShafferSchema(ProcedureSchema):
    procedure = Shaffer
    example: ClassVar[JsonObject] = {
        "strategy": {
            "alpha": 0.05,
            "sides": 2,
            "hypotheses": ["A-B", "A-C", "B-C"],
            "procedure": {
                "type": "shaffer",
                "method": 2,
                "contrasts": {"A-B": {"A": 1, "B": -1}, "A-C": {"A": 1, "C": -1}, "B-C": {"B": 1, "C": -1}},
            },
        },
        "evidence": {"p_values": {"A-B": 0.04, "A-C": 0.003, "B-C": 0.35}},
    }

    method = Whole("1 counts the rejections so far; 2 uses which they are.", minimum=1, maximum=2, required=True)
    contrasts = Entries(
        Entries(Exact(), most=_MOST_GROUPS),
        "For each hypothesis, the coefficient of each group.",
        most=Shaffer.most_hypotheses,
        required=True,
    )

    def build(self, loaded: Loaded, setting: Setting) -> Procedure:
        given = by_hypothesis(loaded["contrasts"], setting.ids, "The contrasts", ("contrasts",))
        contrasts = {at: {group: value for group, value in terms.items() if value} for at, _, terms in given}
        for position, name in enumerate(setting.ids):
            if not contrasts.get(position):
                detail = (
                    f'{name} has no contrast. Give it coefficients that are not all 0, such as {{"A": 1, "B": -1}}.'
                )
                raise InvalidInput.at(procedure_pointer("contrasts", *[name] * (position in contrasts)), detail)
        if (groups := len({group for terms in contrasts.values() for group in terms})) > _MOST_GROUPS:
            detail = f"The contrasts name {groups:,} groups, beyond the limit of {_MOST_GROUPS}. Use 'holm'."
            raise InvalidInput.beyond_limit(procedure_pointer("contrasts"), detail)
        return Shaffer(setting, loaded["method"], tuple(contrasts[position] for position in range(setting.size)))

    def canonical(self, procedure: Shaffer) -> JsonObject:
        contrasts = {
            name: {group: str(value) for group, value in terms.items()}
            for name, terms in zip(procedure.setting.ids, procedure.contrasts, strict=True)
        }
        return {"method": procedure.method, "contrasts": contrasts}
