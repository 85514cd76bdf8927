"""Evidence as it is sent, matched to a procedure's hypotheses by id and never by position."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from decimal import Decimal

from alphalock.documents.correlation import ObservedCorrelationField
from alphalock.documents.fields import Document, Entries, Id, Items, Loaded, Part, Raw, Real, load, suggestion
from alphalock.documents.json_text import Json, shown
from alphalock.documents.p_values import PValue
from alphalock.documents.result_rows import ResultRowSchema, RowReader
from alphalock.documents.subject_data import read_subject_data
from alphalock.documents.tables.sheet import FileFault
from alphalock.documents.tables.upload import read_file
from alphalock.stats.errors import InvalidInput, Problem, pointer
from alphalock.stats.evidence import Evidence, EvidenceKind, Result, SubjectData
from alphalock.stats.procedures.base import Procedure
from alphalock.stats.setting import Setting

_FORMS = {
    EvidenceKind.P_VALUES: ("p_values", "results"),
    EvidenceKind.LOOKS: ("results",),
    EvidenceKind.SUBJECT_DATA: ("data",),
}
_MOST_WARNINGS = 50


@dataclass(frozen=True)
class Upload:
    """A file sent as the part `results` or `data`."""

    field: str
    filename: str
    content: bytes


@dataclass(frozen=True)
class Submission:
    """Evidence before it is read: the `evidence` document, a file, or a file with a document beside it."""

    document: Json = None
    upload: Upload | None = None


class EvidenceSchema(Document):
    p_values = Entries(PValue(), "A p-value for each hypothesis, by id.")
    results = Items(Part(ResultRowSchema), "A row for each hypothesis, or for each hypothesis and look.")
    data = Raw({"type": "object", "additionalProperties": {"type": "array"}}, "Columns with one entry a subject.")
    correlation = ObservedCorrelationField()
    df = Real("Degrees of freedom of all statistics that state none of their own.", above=0)
    not_tested = Items(Id(), "Hypotheses without a result. They count as p = 1.")


_EVIDENCE = EvidenceSchema()


def read_evidence(submission: Submission, procedure: Procedure) -> Evidence:
    if submission.upload is None:
        return _read_document(submission.document, procedure)
    beside = {} if submission.document is None else submission.document
    loaded, field = load(_EVIDENCE, beside, "evidence"), submission.upload.field
    _form([*loaded, field], procedure)
    try:
        file = read_file(submission.upload.content, procedure, frozenset(loaded.get("not_tested", ())))
    except FileFault as fault:
        raise fault.refusal(pointer("evidence", field)) from None
    for name in beside.keys() & file.document.keys():
        raise InvalidInput.at(pointer("evidence", name), f"{name} is both in the file and beside it. Send it once.")
    try:
        evidence = _read_document(beside | file.document, procedure, file.data)
    except InvalidInput as error:
        raise file.located(error) from None
    return replace(evidence, warnings=(*file.warnings, *evidence.warnings), file=file.reading)


def _read_document(document: Json, procedure: Procedure, data: SubjectData | None = None) -> Evidence:
    loaded, setting = load(_EVIDENCE, document, "evidence"), procedure.setting
    form = "data" if data else _form(loaded, procedure)
    untested = loaded.get("not_tested", ())
    not_tested = frozenset(_position(setting, name, "not_tested", number) for number, name in enumerate(untested))
    beside = Evidence(correlation=loaded.get("correlation"), df=loaded.get("df"), not_tested=not_tested)
    if form == "p_values":
        evidence = _with_p_values(beside, loaded, setting)
    elif form == "results":
        evidence = _with_results(beside, loaded, procedure)
    else:
        evidence = replace(beside, data=data or read_subject_data(loaded["data"], procedure.variables))
    return _with_remarks(evidence, procedure)


def _form(fields: Iterable[str], procedure: Procedure) -> str:
    given, wanted = [name for name in fields if name in ("p_values", "results", "data")], _FORMS[procedure.takes]
    if len(given) == 1 and given[0] in wanted:
        return given[0]
    sent = f"The evidence has {' and '.join(given) or 'no results'}"
    detail = f"{sent}, but '{procedure.type}' takes {'either ' * (len(wanted) > 1)}{' or '.join(wanted)}."
    raise InvalidInput.at(pointer("evidence", *given[-1:]), detail)


def _position(setting: Setting, name: str, *at: str | int) -> int:
    if name not in setting.index:
        detail = f"{shown(name)} is not a hypothesis of this strategy. {suggestion(name, setting.ids)}"
        raise InvalidInput.at(pointer("evidence", *at), detail)
    return setting.index[name]


def _with_p_values(beside: Evidence, loaded: Loaded, setting: Setting) -> Evidence:
    sent = loaded["p_values"]
    found = {_position(setting, name, "p_values", name): p.value for name, p in sent.items()}
    warnings = tuple(p.remark(name) for name, p in sent.items() if p.bound)
    return replace(beside, p_values=_in_order(found, beside.not_tested, setting, "p_values"), warnings=warnings)


def _with_results(beside: Evidence, loaded: Loaded, procedure: Procedure) -> Evidence:
    setting, reader = procedure.setting, RowReader(procedure, beside.df)
    results = tuple(
        reader.read(number, _position(setting, row["hypothesis"], "results", number, "hypothesis"), row)
        for number, row in enumerate(loaded["results"])
    )
    _check_once_each(results, setting)
    warnings = tuple(reader.warnings)
    if procedure.takes is EvidenceKind.LOOKS:
        return replace(beside, looks=results, warnings=warnings)
    found = {result.hypothesis: result.p for result in results if result.p is not None}
    estimates = {result.hypothesis: result.estimate for result in results if result.estimate}
    p_values = _in_order(found, beside.not_tested, setting, "results")
    return replace(beside, p_values=p_values, estimates=estimates, df=_common_df(beside, results), warnings=warnings)


def _common_df(beside: Evidence, results: Iterable[Result]) -> float | None:
    """The df sent beside the rows, or else the one that all rows share."""
    of_rows = {result.df for result in results}
    return of_rows.pop() if beside.df is None and len(of_rows) == 1 else beside.df


def _check_once_each(results: Iterable[Result], setting: Setting) -> None:
    seen = set()
    for result in results:
        if (key := (result.hypothesis, result.look or 1)) in seen:
            at_look = f" at look {result.look}" if result.look else ""
            detail = f"{setting.ids[result.hypothesis]} has two results{at_look}. Send one."
            raise InvalidInput.at(pointer("evidence", "results", result.row, "hypothesis"), detail)
        seen.add(key)


def _in_order(
    found: dict[int, Decimal], not_tested: Collection[int], setting: Setting, form: str
) -> tuple[Decimal, ...]:
    problems = []
    if both := sorted(position for position in not_tested if position in found):
        detail = f"There is a result for {setting.named(both)}, which not_tested lists too. Remove one or the other."
        problems.append(Problem(pointer("evidence", "not_tested"), detail))
    if missing := [
        position for position in range(setting.size) if position not in found and position not in not_tested
    ]:
        detail = f"There is no result for {setting.named(missing)}. Send one, or list the id under not_tested."
        problems.append(Problem(pointer("evidence", form), detail))
    if problems:
        raise InvalidInput(problems)
    untested = Decimal(1)
    return tuple(found.get(position, untested) for position in range(setting.size))


def _with_remarks(evidence: Evidence, procedure: Procedure) -> Evidence:
    warnings = list(evidence.warnings)
    if len(warnings) > _MOST_WARNINGS:
        warnings[_MOST_WARNINGS:] = [f"{len(warnings) - _MOST_WARNINGS:,} more warnings of these kinds are left out."]
    if evidence.not_tested:
        warnings.append(f"Not tested, and counted as p = 1: {procedure.setting.named(sorted(evidence.not_tested))}.")
    if evidence.correlation is not None and not procedure.observes_correlation:
        warnings.append("The evidence's correlation was not used, since the strategy does not say 'observed'.")
    return replace(evidence, warnings=tuple(warnings)) if warnings else evidence
