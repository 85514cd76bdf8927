"""The views of a study as JSON. They come already withheld, so nothing here decides who may see what."""

from alphalock.documents.json_text import JsonObject
from alphalock.trail.checkpoints import Receipt
from alphalock.trail.codec import parse_object, time_text, to_json
from alphalock.trail.entries import Entry, Event, StrategyDrafted
from alphalock.trail.state import Lock, State
from alphalock.trail.verdict import Verdict
from alphalock.trail.views import AnalysisView, RefusalView, UnblindingView, VersionView


def with_receipt(document: JsonObject, receipt: Receipt | None) -> JsonObject:
    return document if receipt is None else {**document, "receipt": to_json(receipt)}


def study_document(state: State) -> JsonObject:
    return {
        "id": state.id,
        "title": state.title,
        "required_approvals": state.required_approvals,
        "created_at": time_text(state.created_at),
        "members": to_json(list(state.members.values())),
        "unblinded": {"interim": to_json(state.blind.interim), "final": to_json(state.blind.final)},
        "released": state.all_released,
    }


def event_document(entry: Entry[Event]) -> JsonObject:
    recorded = {"recorded_at": time_text(entry.time), "recorded_by": to_json(entry.actor)}
    return {"id": entry.index, **to_json(entry.event), **recorded}


def version_summary(drafted: Entry[StrategyDrafted], state: State) -> JsonObject:
    return _version_summary(drafted, state.lock_of(drafted.event.name, drafted.event.version))


def version_document(version: VersionView) -> JsonObject:
    return {
        **_version_summary(version.drafted, version.lock),
        "strategy": parse_object(version.canonical or b"{}"),
        "differences": to_json(version.differences),
        "signatures": [event_document(entry) for entry in version.signatures],
        "lock": version.locked and event_document(version.locked),
    }


def unblinding_document(view: UnblindingView) -> JsonObject:
    document = {**event_document(view.entry), "as_of": time_text(view.as_of), "withheld": view.withheld}
    return document if view.withheld else {**document, "reason": view.reason}


def analysis_document(view: AnalysisView) -> JsonObject:
    document = {
        **_sent_document(view),
        "standing": view.standing,
        "standing_when_recorded": view.entry.event.standing,
        "role": view.lock.role,
        "scope": view.lock.scope,
        "confirmatory": view.confirmatory,
        "released": view.released,
    }
    return document if view.result is None else {**document, "result": view.result}


def refusal_document(view: RefusalView) -> JsonObject:
    return {**_sent_document(view), **(to_json(view.refusal) or {})}


def verdict_document(verdict: Verdict) -> JsonObject:
    stamps = [
        {"entry": stamp.entry, "status": "stamped" if stamp.time else "pending", "time": to_json(stamp.time)}
        for stamp in verdict.stamps
    ]
    return {"valid": verdict.valid, "problems": list(verdict.problems), "size": verdict.size, "timestamps": stamps}


def _version_summary(drafted: Entry[StrategyDrafted], lock: Lock | None) -> JsonObject:
    return {
        **to_json(drafted.event),
        "status": "draft" if lock is None else "locked",
        "drafted_at": time_text(drafted.time),
        "drafted_by": to_json(drafted.actor),
        "locked_at": lock and time_text(lock.at.time),
        "role": lock and lock.role,
        "scope": lock and lock.scope,
    }


def _sent_document(view: AnalysisView | RefusalView) -> JsonObject:
    document = {**event_document(view.entry), "unblinds": view.unblinds, "withheld": view.withheld}
    return document if view.withheld else {**document, **to_json(view.remarks)}
