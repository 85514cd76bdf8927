"""Answering a recording POST once, however often it is sent."""

from collections.abc import Callable
from functools import partial

from flask import Response
from sqlalchemy.orm import Session

from alphalock.api.call import Call
from alphalock.stats.errors import InvalidInput
from alphalock.workflows.errors import Refusal
from alphalock.workflows.idempotency import Keep, KeyTaken, Outcome, Reply, Ticket, keep_nothing


def once(call: Call, work: Callable[[Keep[Outcome]], Outcome], render: Callable[[Outcome], Response]) -> Response:
    """Do the work and render its outcome, or repeat the reply that this Idempotency-Key got before.

    `work` must call the `Keep` that it is given inside its write transaction. Check the caller's rights first:
    a repeated reply is not checked again.
    """
    return respond_once(call, partial(answered, work, render))


def answered(
    work: Callable[[Keep[Outcome]], Outcome], render: Callable[[Outcome], Response], keep: Keep[Response]
) -> Response:
    """The response that the work's outcome gets, rendered within its transaction only if it has to be kept."""
    if keep is keep_nothing:
        return render(work(keep_nothing))
    kept: list[Response] = []

    def render_and_keep(session: Session, outcome: Outcome) -> None:
        kept.append(render(outcome))
        keep(session, kept[-1])

    outcome = work(render_and_keep)
    return kept[-1] if kept else render(outcome)


def respond_once(
    call: Call, respond: Callable[[Keep[Response]], Response], before_repeat: Callable[[int], None] | None = None
) -> Response:
    """`before_repeat` gets the earlier reply's status, and may refuse to have it repeated."""
    key = call.idempotency_key
    if key is None:
        return respond(keep_nothing)
    ticket = Ticket.of(call.service, call.user, key, call.fingerprint())

    def keep(session: Session, response: Response) -> None:
        ticket.keep(session, Reply(response.status_code, list(response.headers), response.get_data()))

    if (reply := ticket.earlier_reply()) is None:
        try:
            return respond(keep)
        except (KeyTaken, Refusal, InvalidInput):  # A twin sent at the same moment may be what stood in the way.
            if (reply := ticket.earlier_reply()) is None:
                raise
    if before_repeat is not None:
        before_repeat(reply.status)
    return Response(reply.body, reply.status, [*reply.headers, ("Idempotent-Replayed", "true")])
