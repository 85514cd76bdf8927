"""Power, sample size, and the jobs that long simulations become."""

from flask import Response
from marshmallow import Schema, fields

from alphalock.api.call import Call
from alphalock.api.idempotency import once
from alphalock.api.paging import page_document, page_schema
from alphalock.api.responses import json_response
from alphalock.api.routes import Routes
from alphalock.api.schemas import ErrorSchema, Verbatim
from alphalock.documents.fields import Choice, Raw, Real
from alphalock.documents.json_text import JsonObject
from alphalock.documents.planning import power, sample_size
from alphalock.documents.strategy import StrategySchema
from alphalock.store.jobs import Status
from alphalock.trail.codec import time_text
from alphalock.workflows import jobs
from alphalock.workflows.idempotency import Keep
from alphalock.workflows.job_runner import run_jobs
from alphalock.workflows.jobs import Job
from alphalock.workflows.planning import Kind, Work

routes = Routes("Planning", "Simulate a strategy before locking it. Long work becomes a job, which only you can see.")
routes.background(run_jobs)


class PowerRequestSchema(power.PowerSchema):
    strategy = Verbatim(StrategySchema, required=True)  # type: ignore[assignment]


class SampleSizeRequestSchema(sample_size.SampleSizeSchema):
    strategy = Verbatim(StrategySchema, required=True)  # type: ignore[assignment]


class JobErrorSchema(Schema):
    code = fields.String(required=True)
    detail = fields.String(required=True)
    errors = fields.List(fields.Nested(ErrorSchema))


class ListedJobSchema(Schema):
    id = fields.String(required=True)
    kind = Choice(Kind, required=True)
    status = Choice(Status, required=True)
    progress = Real("The share of the work that is done, from 0 to 1.", required=True)
    created_at = fields.DateTime(required=True)
    finished_at = fields.DateTime(required=True, allow_none=True)


class JobSchema(ListedJobSchema):
    result = Raw({"type": "object"}, "Once done, what the route answers with 200.", required=True, allow_none=True)
    error = fields.Nested(JobErrorSchema, metadata={"description": "Only if it failed."})


_PREFER = {"Prefer": "With respond-async, even short work becomes a job."}


@routes.post(
    "/v1/power",
    body=PowerRequestSchema,
    returns=power.PowerAnswerSchema,
    example=power.EXAMPLE,
    also={202: JobSchema},
    headers=_PREFER,
    recording=True,
)
def simulate_power(call: Call) -> Response:
    """Simulate a strategy's power

    Gives each hypothesis's power, the familywise error rate and named criteria of success, each with its standard
    error. Long work gets 202, and its job's address in `Location`.
    """
    return _answer_or_start_job(call, Kind.POWER)


@routes.post(
    "/v1/sample-size",
    body=SampleSizeRequestSchema,
    returns=sample_size.SampleSizeAnswerSchema,
    example=sample_size.EXAMPLE,
    also={202: JobSchema},
    headers=_PREFER,
    recording=True,
)
def find_sample_size(call: Call) -> Response:
    """Find the smallest size that reaches a target power

    Gives the size of each group and the power curve around it, or says that the target is out of reach. Long work
    gets 202, and its job's address in `Location`.
    """
    return _answer_or_start_job(call, Kind.SAMPLE_SIZE)


@routes.get("/v1/jobs", returns=page_schema("jobs", ListedJobSchema), paged=True)
def list_jobs(call: Call) -> JsonObject:
    """List your jobs, the oldest first"""
    return page_document("jobs", jobs.list_jobs(call.service, call.user, call.wanted_page(str)).map(_listed))


@routes.get("/v1/jobs/<job>", returns=JobSchema, refusals=[404])
def show_job(call: Call, job: str) -> JsonObject:
    """Show a job's progress, and its result once it is done"""
    return _job_document(jobs.show_job(call.service, call.user, job))


@routes.delete("/v1/jobs/<job>", returns=JobSchema, refusals=[404])
def cancel_job(call: Call, job: str) -> JsonObject:
    """Cancel a job

    Its work stops within a few seconds. A job that has already ended stays as it is.
    """
    return _job_document(jobs.cancel_job(call.service, call.user, job))


def _answer_or_start_job(call: Call, kind: Kind) -> Response:
    def answer_or_start(keep: Keep[Job | JsonObject]) -> Job | JsonObject:
        work = Work.read(kind, call.document())
        if work.is_prompt and not call.prefers_async:
            return work.answer()
        return jobs.start_job(call.service, call.user, work, keep)

    def render(outcome: Job | JsonObject) -> Response:
        if not isinstance(outcome, Job):
            return json_response(outcome)
        applied = {"Preference-Applied": "respond-async"} if call.prefers_async else {}
        return json_response(_job_document(outcome), 202, {"Location": f"/v1/jobs/{outcome.id}", **applied})

    return once(call, answer_or_start, render)


def _listed(job: Job) -> JsonObject:
    return {
        "id": job.id,
        "kind": job.kind.value,
        "status": job.status.value,
        "progress": round(job.progress, 4),
        "created_at": time_text(job.created_at),
        "finished_at": job.finished_at and time_text(job.finished_at),
    }


def _job_document(job: Job) -> JsonObject:
    failure = {"error": job.outcome} if job.status is Status.FAILED else {}
    return {**_listed(job), "result": job.outcome if job.status is Status.DONE else None, **failure}
