"""The schemas of the procedures on subject data."""

from collections.abc import Mapping
from typing import Any, ClassVar

from marshmallow import fields

from alphalock.documents.fields import Choice, Document, Entries, Exact, Items, Loaded, Part, Real, Text, Whole
from alphalock.documents.json_text import JsonObject
from alphalock.documents.procedures.base import ProcedureSchema
from alphalock.documents.weights import by_hypothesis
from alphalock.stats.errors import InvalidInput, procedure_pointer
from alphalock.stats.procedures.base import Procedure
from alphalock.stats.procedures.subjects.linear_model import LinearModel
from alphalock.stats.procedures.subjects.model import (
    MOST_COVARIATES,
    MOST_GROUPS,
    Adjustment,
    Comparison,
    Covariate,
    CovariateType,
    Missing,
    Model,
)
from alphalock.stats.procedures.subjects.resampling import MOST_RESAMPLES, Method, Resampling, Statistic
from alphalock.stats.setting import Setting

_AT = ("comparisons",)
_LONGEST_NAME = 200


class CovariateSchema(Document):
    name = Text("The column.", max_length=_LONGEST_NAME, required=True)
    type = Choice(CovariateType, "The strategy says which, so that the data's encoding cannot.", required=True)


class ComparisonSchema(Document):
    response = Text("The column.", max_length=_LONGEST_NAME, required=True)
    contrast = Entries(Exact(), "The coefficient of each group. They sum to 0.", most=MOST_GROUPS, required=True)


class _ModelSchema(ProcedureSchema):
    result_fields: ClassVar[Mapping[str, fields.Field[Any]]] = {
        "group_sizes": Entries(Whole(), "Subject data: the subjects analysed in each group."),
        "rows_left_out": Whole("Subject data: the rows left out for a missing value."),
    }
    hypothesis_fields: ClassVar[Mapping[str, fields.Field[Any]]] = {
        "statistic": Real("Subject data: t against the null value, with the sign of the estimate as it is."),
        "df": Whole("Subject data: the residual degrees of freedom."),
        "events": Entries(Whole(), "Fisher's exact test: the subjects with the event in each group."),
    }

    group = Text("The column that holds each subject's group.", max_length=_LONGEST_NAME, required=True)
    covariates = Items(Part(CovariateSchema), most=MOST_COVARIATES)
    comparisons = Entries(
        Part(ComparisonSchema), "One for each hypothesis, by id.", most=Resampling.most_hypotheses, required=True
    )
    missing = Choice(Missing, "What a missing value leads to.", load_default=Missing.REFUSE.value)


def _read_model(loaded: Loaded, setting: Setting) -> Model:
    given = {at: each for at, _, each in by_hypothesis(loaded["comparisons"], setting.ids, "The comparisons", _AT)}
    if lacking := [position for position in range(setting.size) if position not in given]:
        detail = f"There is no comparison for {setting.named(lacking)}. Give each hypothesis a response and a contrast."
        raise InvalidInput.at(procedure_pointer(*_AT), detail)
    comparisons = tuple(_read_comparison(name, given[position]) for position, name in enumerate(setting.ids))
    covariates = sorted((Covariate(**each) for each in loaded.get("covariates", ())), key=lambda each: each.name)
    return Model(setting, loaded["group"], tuple(covariates), comparisons, Missing(loaded["missing"]))


def _read_comparison(name: str, loaded: Loaded) -> Comparison:
    if not all(group.strip() and len(group) <= _LONGEST_NAME for group in loaded["contrast"]):
        detail = f"The contrast of {name} has a group whose name is blank, or longer than {_LONGEST_NAME} characters."
        raise InvalidInput.at(procedure_pointer(*_AT, name, "contrast"), f"{detail} Name it as the data does.")
    return Comparison(loaded["response"], {group: value for group, value in loaded["contrast"].items() if value})


def _canonical_model(model: Model) -> JsonObject:
    comparisons = {
        name: {"response": each.response, "contrast": {group: str(value) for group, value in each.contrast.items()}}
        for name, each in zip(model.setting.ids, model.comparisons, strict=True)
    }
    document: JsonObject = {"group": model.group, "comparisons": comparisons}
    if model.covariates:
        document["covariates"] = [{"name": each.name, "type": each.type.value} for each in model.covariates]
    if model.missing is not Missing.REFUSE:
        document["missing"] = model.missing.value
    return document


class LinearModelSchema(_ModelSchema):
    procedure = LinearModel
    example: ClassVar[JsonObject] = {
        "strategy": {
            "alpha": 0.025,
            "hypotheses": ["Low", "High"],
            "procedure": {
                "type": "linear_model",
                "group": "arm",
                "covariates": [{"name": "baseline", "type": "numeric"}],
                "comparisons": {
                    "Low": {"response": "change", "contrast": {"low": 1, "placebo": -1}},
                    "High": {"response": "change", "contrast": {"high": 1, "placebo": -1}},
                },
                "adjustment": "single_step",
            },
        },
        "evidence": {
            "data": {
                "arm": ["placebo"] * 5 + ["low"] * 4 + ["high"] * 4,
                "baseline": [21, 25, 19, 28, 23, 22, 27, 20, 24, 26, 18, 23, 25],
                "change": [1.2, 2.9, -0.4, 2.2, 0.3, 2.6, 3.1, 0.4, 3.3, 5.8, 2.7, 3.2, 5.1],
            }
        },
    }

    adjustment = Choice(Adjustment, required=True)

    def build(self, loaded: Loaded, setting: Setting) -> Procedure:
        return LinearModel(setting, _read_model(loaded, setting), loaded["adjustment"])

    def canonical(self, procedure: LinearModel) -> JsonObject:
        return _canonical_model(procedure.model) | {"adjustment": procedure.adjustment.value}


class ResamplingSchema(_ModelSchema):
    procedure = Resampling
    example: ClassVar[JsonObject] = {
        "strategy": {
            "alpha": 0.05,
            "hypotheses": ["Nausea", "Rash"],
            "procedure": {
                "type": "resampling",
                "method": "permutation",
                "statistic": "fisher",
                "group": "arm",
                "comparisons": {
                    "Nausea": {"response": "nausea", "contrast": {"drug": 1, "placebo": -1}},
                    "Rash": {"response": "rash", "contrast": {"drug": 1, "placebo": -1}},
                },
                "resamples": 10_000,
                "seed": 1,
            },
        },
        "evidence": {
            "data": {
                "arm": ["drug"] * 7 + ["placebo"] * 7,
                "nausea": [1, 1, 0, 1, 1, 1, 1, 0, 0, 1, 0, 0, 0, 0],
                "rash": [0, 1, 0, 0, 1, 0, 0, 0, 0, 0, 0, 1, 0, 0],
            }
        },
    }

    method = Choice(Method, "Simulated normal errors, resampled residuals, or permuted groups.", required=True)
    statistic = Choice(Statistic, "The t statistic, or Fisher's exact test of responses of 0 and 1.", required=True)
    resamples = Whole(minimum=1, maximum=MOST_RESAMPLES, required=True)
    seed = Whole("Fixes the resamples, so that every run gives the same result.", required=True)
    adjustment = Choice([Adjustment.STEP_DOWN, Adjustment.SINGLE_STEP], load_default=Adjustment.STEP_DOWN.value)

    def build(self, loaded: Loaded, setting: Setting) -> Procedure:
        chosen = {name: loaded[name] for name in ("method", "statistic", "resamples", "seed")}
        return Resampling(setting, _read_model(loaded, setting), **chosen, adjustment=Adjustment(loaded["adjustment"]))

    def canonical(self, procedure: Resampling) -> JsonObject:
        document = _canonical_model(procedure.model) | {
            "method": procedure.method.value,
            "statistic": procedure.statistic.value,
            "resamples": procedure.resamples,
            "seed": procedure.seed,
        }
        if procedure.adjustment is not Adjustment.STEP_DOWN:
            document["adjustment"] = procedure.adjustment.value
        return document
