"""Timestamps from OpenSSL's `ts`, served on loopback."""

import random
import subprocess
import threading
import time
from contextlib import suppress
from dataclasses import replace
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from cryptography import x509

from alphalock.trail.codec import Malformed
from alphalock.trail.timestamps import check_signature, stamp_request, stamp_time
from alphalock.workflows import stamping
from tests.support.requirements import program
from tests.support.studies import DUMMY, run_verify

CONFIGURATION = """
[req]
distinguished_name = name
[name]
[root]
basicConstraints = critical, CA:true
keyUsage = critical, keyCertSign
[signer]
extendedKeyUsage = critical, timeStamping
[tsa]
default_tsa = authority
[authority]
serial = serial
signer_cert = signer.pem
signer_key = signer.key
signer_digest = sha256
default_policy = 1.2.3.4.1
digests = sha256
"""


def openssl(folder, command):
    return subprocess.run([program("openssl"), *command.split()], cwd=folder, capture_output=True, check=True).stdout


class Authority(HTTPServer):
    """`answer` turns a request into a status and a body. Tests replace it to make the authority misbehave."""

    def __init__(self, folder):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.folder, self.url, self.answer = folder, f"http://127.0.0.1:{self.server_port}/", self.stamp

    def stamp(self, request):
        (self.folder / "query").write_bytes(request)
        return 200, openssl(self.folder, "ts -reply -config openssl.cnf -queryfile query")


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        status, body = self.server.answer(self.rfile.read(int(self.headers["Content-Length"])))
        self.send_response(status)
        self.end_headers()
        self.wfile.write(body)


@pytest.fixture(scope="module")
def certificates(tmp_path_factory):
    folder = tmp_path_factory.mktemp("authority")
    (folder / "openssl.cnf").write_text(CONFIGURATION)
    new = "req -config openssl.cnf -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes"
    for name in ("root", "other"):
        openssl(folder, f"{new} -x509 -extensions root -subj /CN={name} -keyout {name}.key -out {name}.pem")
    openssl(folder, f"{new} -subj /CN=signer -keyout signer.key -out signer.csr")
    issuer = "-CA root.pem -CAkey root.key -set_serial 2"
    openssl(folder, f"x509 -req -in signer.csr {issuer} -extfile openssl.cnf -extensions signer -out signer.pem")
    return folder


@pytest.fixture
def authority(certificates):
    with Authority(certificates) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture
def settings(settings, authority):
    return replace(settings, tsa_url=authority.url)


def statuses(study):
    return {stamp["entry"]: stamp["status"] for stamp in study.get("/verification")["timestamps"]}


def test_locks_and_unblindings_are_stamped_and_verify_offline_against_the_certificate(study, certificates, tmp_path):
    lock = study.locked()
    study.analyse(lock, DUMMY, "dry_run")
    study.unblind("interim")
    study.analyse(lock)
    assert statuses(study) == {2: "stamped", 4: "stamped", 5: "stamped"}
    export = study.export()
    assert run_verify(tmp_path, export, "--tsa-cert", certificates / "root.pem").output.count("verified against") == 3
    assert run_verify(tmp_path, export).output.count("not verified: give --tsa-cert") == 3
    assert export["timestamps/3.checkpoint"].decode() == lock["receipt"]["checkpoint"]
    for suffix in ("checkpoint", "tsr"):
        (tmp_path / suffix).write_bytes(export[f"timestamps/3.{suffix}"])
    assert b"OK" in openssl(tmp_path, f"ts -verify -data checkpoint -in tsr -CAfile {certificates / 'root.pem'}")


def test_a_timestamp_under_another_certificate_or_of_another_checkpoint_fails(study, certificates, tmp_path):
    study.locked()
    study.unblind()
    export = study.export()
    outcome = run_verify(tmp_path, export, "--tsa-cert", certificates / "other.pem")
    assert (outcome.exit_code, "entry 2 does not fit: it is not signed under" in outcome.output) == (1, True)
    for moved in (["tsr"], ["tsr", "checkpoint"]):
        outcome = run_verify(
            tmp_path, export | {f"timestamps/4.{each}": export[f"timestamps/3.{each}"] for each in moved}
        )
        assert (outcome.exit_code, "timestamp of entry 3 does not fit" in outcome.output) == (1, True)


def test_a_certificate_given_for_an_export_without_timestamps_is_not_taken_for_a_check(study, certificates, tmp_path):
    study.locked()
    stripped = {name: content for name, content in study.export().items() if not name.startswith("timestamps/")}
    assert "Entry 2 has no timestamp" in run_verify(tmp_path, stripped, "--tsa-cert", certificates / "root.pem").output


@pytest.mark.parametrize("fault", ["down", "nonsense", "other checkpoint"])
def test_an_authority_that_fails_delays_the_stamp_visibly_and_never_loses_the_lock(
    study, service, authority, tmp_path, fault
):
    authority.answer = {
        "down": lambda _: (503, b""),
        "nonsense": lambda _: (200, b"<html>"),
        "other checkpoint": lambda _: authority.stamp(stamp_request("another")[0]),
    }[fault]
    assert study.locked()["status"] == "locked"
    stamping.stamp_pending(service)
    assert statuses(study) == {2: "pending"}
    assert "pending" in study.text("/report", "text/html").lower()
    assert "entry 2 was still pending" in run_verify(tmp_path, study.export()).output
    authority.answer = authority.stamp
    stamping.stamp_pending(service)
    assert statuses(study) == {2: "stamped"}


@pytest.mark.parametrize("database_kind", ["sqlite"])
def test_the_background_task_catches_up_once_the_authority_is_back(study, service, authority, monkeypatch):
    authority.answer = lambda _: (503, b"")
    study.unblind()
    authority.answer = authority.stamp
    monkeypatch.setattr(stamping, "RETRY_SECONDS", 0.01)
    stopping, deadline = threading.Event(), time.monotonic() + 30
    task = threading.Thread(target=stamping.keep_stamping, args=(service, stopping))
    task.start()
    while statuses(study) != {1: "stamped"} and time.monotonic() < deadline:
        time.sleep(0.05)
    stopping.set()
    task.join()
    assert statuses(study) == {1: "stamped"}


def test_no_damage_to_a_timestamp_raises_anything_else_or_moves_its_time(authority, certificates):
    rng, response = random.Random(3), authority.stamp(stamp_request("checkpoint")[0])[1]
    roots, stamped_at = (
        x509.load_pem_x509_certificates((certificates / "root.pem").read_bytes()),
        stamp_time(response, "checkpoint"),
    )
    for place in range(len(response)):
        damaged = response[:place] + bytes([response[place] ^ 1 << rng.randrange(8)]) + response[place + 1 :]
        with suppress(Malformed):
            check_signature(damaged, "checkpoint", roots)
            assert stamp_time(damaged, "checkpoint") == stamped_at
