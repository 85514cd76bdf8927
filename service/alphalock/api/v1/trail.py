"""A study's trail: its entries, receipt, verification, report and export."""

from contextlib import ExitStack
from tempfile import SpooledTemporaryFile

from flask import Response
from werkzeug.wsgi import FileWrapper

from alphalock.api.call import Call
from alphalock.api.paging import page_document, page_schema
from alphalock.api.responses import JSON, text_response
from alphalock.api.routes import Routes
from alphalock.api.study_calls import STUDY, reader_for
from alphalock.api.study_documents import verdict_document
from alphalock.api.study_schemas import EntrySchema, ReceiptSchema, VerificationSchema
from alphalock.documents.json_text import JsonObject
from alphalock.reports.study import study_report
from alphalock.reports.tables import trail_csv
from alphalock.trail.entries import Entry, Event
from alphalock.workflows import audit
from alphalock.workflows.stamping import keep_stamping

routes = Routes("The trail", "Everything that happened in a study, signed, for every member to check.")
routes.background(keep_stamping)

_EXPORT_BYTES_IN_MEMORY = 2**24
_BLOCK_BYTES = 2**16


@routes.get(
    f"{STUDY}/trail", returns=page_schema("entries", EntrySchema), media=["text/csv"], paged=True, refusals=[409]
)
def show_trail(call: Call, study: str) -> JsonObject | Response:
    """List the trail's entries

    As CSV the whole trail comes at once.
    """
    reader, wanted = reader_for(call, study), call.wanted_page(int)
    if (media_type := call.media_type()) != JSON:
        return text_response(trail_csv(reader.page(Event).items), media_type, f"{study}-trail.csv")
    return page_document("entries", reader.page(Event, wanted).map(Entry.document))


@routes.get(f"{STUDY}/receipt", returns=ReceiptSchema, refusals=[409])
def show_receipt(call: Call, study: str) -> JsonObject:
    """Show the newest receipt"""
    return dict(vars(reader_for(call, study).head.receipt(call.service)))


@routes.get(f"{STUDY}/verification", returns=VerificationSchema)
def verify_study(call: Call, study: str) -> JsonObject:
    """Check the stored study

    Entries, records, signatures, timestamps and look-up tables. Only a receipt that was kept elsewhere can show that
    the whole database was rolled back: check an export against it with `alphalock verify`.
    """
    return verdict_document(audit.verify_study(call.service, call.user, study))


@routes.get(f"{STUDY}/report", media=["text/html"], refusals=[409])
def show_report(call: Call, study: str) -> Response:
    """Show the study's report"""
    return text_response(study_report(audit.study_view(call.service, call.user, study)), "text/html")


@routes.get(f"{STUDY}/export", media=["application/zip"], refusals=[409])
def export_study(call: Call, study: str) -> Response:
    """Export the study

    A ZIP that `alphalock verify` checks offline. The export is itself the trail's last entry. Records that are
    withheld from you are listed instead.
    """
    with ExitStack() as unless_sent:
        file = unless_sent.enter_context(SpooledTemporaryFile(_EXPORT_BYTES_IN_MEMORY))
        receipt = audit.export_study(call.service, call.user, study, file)
        response = text_response(b"", "application/zip", f"{study}-export-{receipt.size - 1}.zip")
        response.content_length = file.tell()
        file.seek(0)
        response.response = FileWrapper(file, _BLOCK_BYTES)
        unless_sent.pop_all()
    return response
