"""Outside timestamps for locks and unblindings. The entry is committed first, so an outage only delays its stamp."""

import logging
import urllib.request
from contextlib import suppress
from http.client import HTTPException
from threading import Event
from urllib.parse import urlsplit

from alphalock.store import stamps
from alphalock.store.errors import DatabaseUnavailable
from alphalock.trail.checkpoints import Receipt
from alphalock.trail.timestamps import stamp_request, stamp_time
from alphalock.workflows.recording import Recorder
from alphalock.workflows.service import Service

TIMEOUT_SECONDS = 3
RETRY_SECONDS = 5
_MAX_RESPONSE_BYTES = 2**16
_LOOPBACK = ("localhost", "127.0.0.1", "::1")

_log = logging.getLogger(__name__)


def want_stamp(recorder: Recorder) -> bool:
    """Mark the latest checkpoint as pending, if there is an authority to ask."""
    if recorder.service.settings.tsa_url:
        stamps.add_pending(recorder.session, recorder.state.id, recorder.receipt.size, recorder.receipt.checkpoint)
    return bool(recorder.service.settings.tsa_url)


def try_stamp(service: Service, study: str, receipt: Receipt) -> None:
    """The first attempt, straight after the commit. If it fails, `keep_stamping` takes over."""
    with suppress(DatabaseUnavailable):
        _stamp(service, study, receipt.size, receipt.checkpoint)


def stamp_pending(service: Service) -> None:
    """Stamp what is pending, until the authority fails."""
    with service.database.read() as session:
        waiting = stamps.pending(session)
    for study, stamped in waiting:
        if not _stamp(service, study, stamped.size, stamped.checkpoint):
            return


def keep_stamping(service: Service, stopping: Event) -> None:
    while not stopping.wait(RETRY_SECONDS):
        if service.settings.tsa_url:
            with suppress(DatabaseUnavailable):
                stamp_pending(service)


def _stamp(service: Service, study: str, size: int, checkpoint: str) -> bool:
    if not service.settings.tsa_url:
        return False
    request, nonce = stamp_request(checkpoint)
    try:
        response = _ask(service.settings.tsa_url, request)
        stamp_time(response, checkpoint, nonce)
    except (OSError, HTTPException, ValueError) as error:
        _log.warning("The timestamp of entry %d of %s is delayed: %s", size - 1, study, error)
        return False
    with service.database.write() as session:
        stamps.fulfil(session, study, size, response)
    return True


def _ask(url: str, request: bytes) -> bytes:
    """RFC 3161, section 3.4. This opener has no handler for redirects, so only the configured address is called."""
    opener = urllib.request.OpenerDirector()
    proxies = urllib.request.ProxyHandler({} if urlsplit(url).hostname in _LOOPBACK else None)
    for handler in (proxies, urllib.request.HTTPHandler(), urllib.request.HTTPSHandler()):
        opener.add_handler(handler)
    posted = urllib.request.Request(url, request, {"Content-Type": "application/timestamp-query"})
    with opener.open(posted, timeout=TIMEOUT_SECONDS) as response:
        if response.status != 200:
            raise HTTPException(f"the authority answered with status {response.status}")
        content: bytes = response.read(_MAX_RESPONSE_BYTES)
    return content
