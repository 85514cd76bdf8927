"""`groups`, `calibration` and `exhaustive`, which all closed tests share. Bonferroni groups are the default."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, ClassVar, TypeVar

from marshmallow import fields

from alphalock.documents.correlation import canonical_dependence, correlation_field, df_field, read_dependence
from alphalock.documents.fields import Choice, Document, Entries, Flag, Id, Items, Loaded, Part, Real, suggestion
from alphalock.documents.json_text import JsonObject, shown
from alphalock.documents.procedures.base import ProcedureSchema
from alphalock.stats.closure import checks
from alphalock.stats.closure.closed_test import Calibration
from alphalock.stats.closure.groups import Group, LocalTest
from alphalock.stats.errors import InvalidInput, procedure_pointer
from alphalock.stats.procedures.closed import ClosedProcedure, LocalTests
from alphalock.stats.procedures.graph import BonferroniGraph
from alphalock.stats.setting import Setting

_Closed = TypeVar("_Closed", bound=ClosedProcedure)
_MOST = BonferroniGraph.most_hypotheses


class GroupSchema(Document):
    hypotheses = Items(Id(), least=1, most=_MOST, required=True)
    test = Choice(LocalTest, "The local test of the group's members in each intersection.", required=True)
    correlation = correlation_field()
    df = df_field()


class ClosedTestSchema(ProcedureSchema):
    hypothesis_fields: ClassVar[dict[str, fields.Field[Any]]] = {
        "deciding_intersection": Items(Id(), "Closed tests: the intersection whose local p-value is adjusted_p.")
    }
    step_fields: ClassVar[dict[str, fields.Field[Any]]] = {
        "local_weights": Entries(Real(), "Closed tests: the weights in the intersection tested.")
    }

    groups = Items(Part(GroupSchema), "Hypotheses in no group get Bonferroni tests.", most=_MOST)
    calibration = Choice(Calibration, "Whether each parametric group has a constant of its own (the default).")
    exhaustive = Flag("Raises the weights of each intersection in proportion until they sum to 1.")


def read_local_tests(loaded: Loaded, setting: Setting) -> LocalTests:
    """Whatever makes no difference is dropped, so that it makes none to the hash."""
    groups = sorted(_read_groups(loaded.get("groups", ()), setting), key=lambda group: min(group.members))
    is_common = loaded.get("calibration") is Calibration.COMMON and any(
        group.dependence and len(group.members) < setting.size for group in groups
    )
    calibration = Calibration.COMMON if is_common else Calibration.PER_GROUP
    return LocalTests(tuple(groups), calibration, loaded.get("exhaustive", False))


def checked(procedure: _Closed, loaded: Loaded) -> _Closed:
    """Refuses groups that the procedure's weights or size rule out."""
    closed, index = procedure.closed, procedure.setting.index
    checks.check_groups(closed)
    numbers = {
        index[name]: number for number, group in enumerate(loaded.get("groups", ())) for name in group["hypotheses"]
    }
    checks.check_equal_weights(
        closed, {numbers[group.members[0]]: group for group in closed.groups if group.test is LocalTest.HOCHBERG}
    )
    return procedure


def _read_groups(documents: Sequence[Loaded], setting: Setting) -> Iterator[Group]:
    taken: set[str] = set()
    for number, document in enumerate(documents):
        for place, name in enumerate(document["hypotheses"]):
            at = procedure_pointer("groups", number, "hypotheses", place)
            if name not in setting.index:
                detail = f"{shown(name)} is not a hypothesis of this strategy. {suggestion(name, setting.ids)}"
                raise InvalidInput.at(at, detail)
            if name in taken:
                raise InvalidInput.at(at, f"{name} is listed twice in the groups. Groups may not overlap: keep one.")
            taken.add(name)
        group = _read_group(document, number, setting)
        if group.test is not LocalTest.BONFERRONI and (len(group.members) > 1 or "df" in document):
            yield group


def _read_group(document: Loaded, number: int, setting: Setting) -> Group:
    members, test = [setting.index[name] for name in document["hypotheses"]], document["test"]
    if test is LocalTest.PARAMETRIC:
        return _read_parametric(document, number, setting, members)
    if unused := sorted(document.keys() & {"correlation", "df"}):
        detail = f"The {test} group of {setting.named(members)} has a {unused[0]}, which only a parametric test uses."
        raise InvalidInput.at(
            procedure_pointer("groups", number, unused[0]), f"{detail} Remove it, or change the test."
        )
    return Group(tuple(sorted(members)), test)


def _read_parametric(document: Loaded, number: int, setting: Setting, members: Sequence[int]) -> Group:
    if len(members) > checks.MOST_IN_PARAMETRIC_GROUP:
        raise InvalidInput.beyond_limit(
            procedure_pointer("groups", number, "hypotheses"),
            f"{len(members)} hypotheses are beyond the limit of {checks.MOST_IN_PARAMETRIC_GROUP} for one parametric "
            "group. Split the group, or use the procedure 'parametric'.",
        )
    if "correlation" not in document:
        raise InvalidInput.at(
            procedure_pointer("groups", number, "correlation"),
            f"The parametric group of {setting.named(members)} needs a correlation: one number, a matrix, "
            "control_size with arm_sizes, or 'observed'.",
        )
    dependence = read_dependence(document, setting, members, "groups", number)
    if dependence.correlation:  # The rows of an observed one follow the order as written, so that order has a meaning.
        order = sorted(range(len(members)), key=members.__getitem__)
        dependence = replace(
            dependence, members=tuple(sorted(members)), correlation=dependence.correlation.reordered(order)
        )
    return Group(dependence.members, LocalTest.PARAMETRIC, dependence)


def canonical_local_tests(local: LocalTests, setting: Setting) -> JsonObject:
    groups = [
        {
            "hypotheses": [setting.ids[member] for member in group.members],
            "test": group.test.value,
            **(canonical_dependence(group.dependence) if group.dependence else {}),
        }
        for group in local.groups
    ]
    calibration = local.calibration is Calibration.COMMON and local.calibration.value
    given = {"groups": groups, "calibration": calibration, "exhaustive": local.exhaustive}
    return {name: value for name, value in given.items() if value}
