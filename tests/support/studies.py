"""A study driven over HTTP, and ways to tamper with its database and its export."""

import io
import json
import zipfile

from click.testing import CliRunner
from sqlalchemy import text

from alphalock.cli import main

PASSWORD = "a long enough phrase"
REAL = {"p_values": {"H1": 0.01234567, "H2": 0.04321987}}
DUMMY = {"p_values": {"H1": 0.61, "H2": 0.37}}


def graph(first_weight=0.5, ids=("H1", "H2")):
    """Each weight gives another strategy."""
    weights = [first_weight, round(1 - first_weight, 6)]
    procedure = {"type": "graph", "weights": weights, "transitions": [[0, 1], [1, 0]]}
    return {"alpha": 0.025, "hypotheses": list(ids), "procedure": procedure}


def sequential(first_weight=0.5):
    strategy = graph(first_weight)
    plan = {"function": "obrien_fleming", "planned_information": [100, 200, 300]}
    strategy["procedure"] |= {"type": "group_sequential_graph", "spending": {"H1": plan, "H2": plan}}
    return strategy


def looks(*p_values):
    """Evidence with one pair of p-values a look."""
    rows = [
        {"hypothesis": hypothesis, "look": look, "information": 100 * look, "p": p}
        for look, pair in enumerate(p_values, 1)
        for hypothesis, p in zip(("H1", "H2"), pair, strict=True)
    ]
    return {"results": rows}


class Study:
    """Each call asserts its `status`, and returns the JSON of the answer."""

    def __init__(self, client, study_id="S1", *, create=True, **fields):
        self.client, self.id, self.path = client, study_id, f"/v1/studies/{study_id}"
        if create:
            self.created = _checked(
                client.post("/v1/studies", json={"id": study_id, "title": "A trial", **fields}), 201
            )

    def seen_by(self, client):
        return Study(client, self.id, create=False)

    def add(self, client, *roles):
        """Make that client's user a member, and return the study as they use it."""
        self.set_roles(client.user.id, *roles)
        return self.seen_by(client)

    def set_roles(self, user_id, *roles, status=200):
        return _checked(self.client.put(f"{self.path}/members/{user_id}", json={"roles": roles}), status)

    def get(self, path="", status=200):
        return _checked(self.client.get(self.path + path), status)

    def text(self, path, media_type):
        response = self.client.get(self.path + path, headers={"Accept": media_type})
        assert (response.status_code, response.mimetype) == (200, media_type)
        return response.text

    def post(self, path, body=None, status=201, key=None):
        headers = {} if key is None else {"Idempotency-Key": key}
        return _checked(self.client.post(self.path + path, json=body or {}, headers=headers), status)

    def draft(self, strategy=None, name="primary", status=201, **fields):
        return self.post("/strategies", {"name": name, "strategy": strategy or graph(), **fields}, status)

    def sign(self, version, meaning="approved", password=PASSWORD, status=201):
        return self.post(f"{version_path(version)}/signatures", {"meaning": meaning, "password": password}, status)

    def set_password(self):
        _checked(self.client.put(f"/v1/users/{self.client.user.id}/password", json={"password": PASSWORD}), 204)

    def lock(self, version, status=201, **fields):
        return self.post(f"{version_path(version)}/lock", {"strategy_hash": version["strategy_hash"], **fields}, status)

    def locked(self, strategy=None, name="primary", **fields):
        """Draft and lock."""
        return self.lock(self.draft(strategy, name, reason="Drafted for this test."), **fields)

    def unblind(self, kind="final", status=201, **fields):
        return self.post("/unblindings", {"kind": kind, "reason": "As planned.", **fields}, status)

    def analyse(self, version, /, evidence=REAL, purpose="final", status=201, key=None, **fields):
        body = {"strategy_hash": version["strategy_hash"], "evidence": evidence, "purpose": purpose, **fields}
        return self.post("/analyses", body, status, key)

    def upload(self, version, content, purpose="final", status=201, part="results", headers=None, **fields):
        parts = {"strategy_hash": version["strategy_hash"], "purpose": purpose, **fields}
        parts[part] = (io.BytesIO(content), "cut.csv")
        return _checked(self.client.post(f"{self.path}/analyses", data=parts, headers=headers), status)

    def release(self, status=201, **fields):
        return self.post("/releases", {"reason": "Reported.", **fields}, status)

    def entries(self):
        return self.get("/trail")["entries"]

    def types(self):
        return [entry["type"] for entry in self.entries()]

    def export(self):
        """The files of the export, by name."""
        with self.client.get(f"{self.path}/export") as response:
            assert (response.status_code, response.mimetype) == (200, "application/zip")
            return unzipped(response.data)


def version_path(version):
    return f"/strategies/{version['name']}/versions/{version['version']}"


def unzipped(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def zipped(files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def run_verify(folder, export, *options, receipts=()):
    """Run `alphalock verify` on an export, given as its files or its bytes. A traceback fails the test."""
    (folder / "export.zip").write_bytes(export if isinstance(export, bytes) else zipped(export))
    arguments = ["verify", str(folder / "export.zip"), *map(str, options)]
    for number, receipt in enumerate(receipts):
        (folder / f"receipt-{number}.json").write_text(json.dumps(receipt))
        arguments += ["--receipt", str(folder / f"receipt-{number}.json")]
    return CliRunner().invoke(main, arguments, catch_exceptions=False)


def tamper(service, statement, **parameters):
    """Run SQL as someone who owns the database, and so can drop its triggers."""
    with service.database.write() as session:
        for table in ("entries", "records"):
            if service.database.dialect == "sqlite":
                session.execute(text(f"DROP TRIGGER IF EXISTS {table}_no_update"))
                session.execute(text(f"DROP TRIGGER IF EXISTS {table}_no_delete"))
            else:
                session.execute(text(f"DROP TRIGGER IF EXISTS {table}_no_change ON {table}"))
        assert session.execute(text(statement), parameters).rowcount > 0


def _checked(response, status):
    assert response.status_code == status, response.text
    return response.json if response.data else None
