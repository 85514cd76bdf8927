"""The schemas of the classical procedures on p-values."""

from fractions import Fraction
from typing import Any

from alphalock.documents.fields import Exact, Loaded, Whole
from alphalock.documents.json_text import Json, JsonObject
from alphalock.documents.procedures.base import ProcedureSchema
from alphalock.documents.weights import canonical_weights, read_weights, starts_unequal, weights_field
from alphalock.stats.errors import InvalidInput, procedure_pointer
from alphalock.stats.procedures.base import Procedure
from alphalock.stats.procedures.classical.exploratory import BenjaminiHochberg, BenjaminiYekutieli, LehmannRomano
from alphalock.stats.procedures.classical.fallback import Fallback
from alphalock.stats.procedures.classical.hommel import Hommel
from alphalock.stats.procedures.classical.named_graphs import Bonferroni, FixedSequence, Holm, WeightedProcedure
from alphalock.stats.procedures.classical.ranking import MOST_UNWEIGHTED
from alphalock.stats.procedures.classical.sequences import IntersectionUnion, ReverseFixedSequence
from alphalock.stats.procedures.classical.sidak import HolmSidak, Sidak
from alphalock.stats.procedures.classical.step_up import Hochberg, Rom, Simes
from alphalock.stats.setting import Setting
from alphalock.stats.wording import figure

_DOSES = {"D4": 0.0043, "D3": 0.0071, "D2": 0.0152, "D1": 0.0228}  # Dmitrienko et al. (2009), table 2.1.


def _example(
    procedure: type[Procedure], p_values: JsonObject = _DOSES, hypotheses: Json = None, **fields: Json
) -> JsonObject:
    strategy = {"hypotheses": hypotheses or list(p_values), "procedure": {"type": procedure.type, **fields}}
    return {"strategy": {"alpha": 0.025, **strategy}, "evidence": {"p_values": p_values}}


class _WeightedSchema(ProcedureSchema):
    weights = weights_field("Shares of alpha, equal by default")

    def check_size(self, size: int, document: JsonObject) -> None:
        super().check_size(size, document)
        kind: Any = self.procedure
        if size > kind.most_weighted and starts_unequal(document.get("weights"), size):
            kind.check_weighted(size)

    def build(self, loaded: Loaded, setting: Setting) -> Procedure:
        kind: Any = self.procedure
        weights = read_weights(loaded["weights"], setting.ids) if "weights" in loaded else None
        is_default = not weights or set(weights) == {Fraction(1, setting.size)}
        built: Procedure = kind(setting, None if is_default else weights)
        return built

    def canonical(self, procedure: WeightedProcedure) -> JsonObject:
        return {"weights": canonical_weights(procedure.weights, procedure.setting.ids)} if procedure.weights else {}


class BonferroniSchema(_WeightedSchema):
    procedure = Bonferroni
    example = _example(Bonferroni)


class HolmSchema(_WeightedSchema):
    procedure = Holm
    example = _example(Holm)


class FixedSequenceSchema(ProcedureSchema):
    procedure = FixedSequence
    example = _example(FixedSequence)


class FallbackSchema(_WeightedSchema):
    procedure = Fallback
    example = _example(Fallback, weights=[0.4, 0.3, 0.2, 0.1])


class ReverseFixedSequenceSchema(ProcedureSchema):
    procedure = ReverseFixedSequence
    example = _example(
        ReverseFixedSequence,
        {"Superiority": 0.08, "Non-inferiority": 0.004},
        ["Superiority", {"id": "Non-inferiority", "null_value": -1.5}],
    )


class IntersectionUnionSchema(ProcedureSchema):
    procedure = IntersectionUnion
    example = _example(IntersectionUnion, {"Cognition": 0.004, "Function": 0.021})


class SimesSchema(ProcedureSchema):
    procedure = Simes
    example = _example(Simes)


class HommelSchema(_WeightedSchema):
    procedure = Hommel
    example = _example(Hommel)


class HochbergSchema(ProcedureSchema):
    procedure = Hochberg
    example = _example(Hochberg)


class RomSchema(ProcedureSchema):
    procedure = Rom
    example = _example(Rom)


class SidakSchema(ProcedureSchema):
    procedure = Sidak
    example = _example(Sidak)


class HolmSidakSchema(ProcedureSchema):
    procedure = HolmSidak
    example = _example(HolmSidak)


class BenjaminiHochbergSchema(ProcedureSchema):
    procedure = BenjaminiHochberg
    example = _example(BenjaminiHochberg)


class BenjaminiYekutieliSchema(ProcedureSchema):
    procedure = BenjaminiYekutieli
    example = _example(BenjaminiYekutieli)


class LehmannRomanoSchema(ProcedureSchema):
    procedure = LehmannRomano
    example = _example(LehmannRomano, k=2)

    k = Whole("Bound the chance of at least this many false rejections.", minimum=1, maximum=MOST_UNWEIGHTED)
    fdp = Exact("Or bound the chance that the share of false rejections exceeds this, from 0 to below 1.")

    def build(self, loaded: Loaded, setting: Setting) -> Procedure:
        k, fdp = loaded.get("k"), loaded.get("fdp")
        if (k is None) == (fdp is None):
            detail = "'lehmann_romano' takes exactly one of k, a number of false rejections, and fdp, their share."
            raise InvalidInput.at(procedure_pointer() if k is None else procedure_pointer("fdp"), detail)
        if k is not None and k > setting.size:
            detail = f"k is {k:,}, but there are only {setting.size:,} hypotheses. Lower it."
            raise InvalidInput.at(procedure_pointer("k"), detail)
        if fdp is not None and not 0 <= fdp < 1:
            detail = f"fdp is {figure(fdp)}, but a share lies from 0 to below 1. Write 10% as 0.1."
            raise InvalidInput.at(procedure_pointer("fdp"), detail)
        return LehmannRomano(setting, k, fdp)

    def canonical(self, procedure: LehmannRomano) -> JsonObject:
        return {"k": procedure.k} if procedure.k else {"fdp": str(procedure.fdp)}
