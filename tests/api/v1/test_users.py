import time
from datetime import timedelta

import pytest
from sqlalchemy import insert, select, update

from alphalock.store import dump
from alphalock.store.users import PasswordRow, TokenRow, UserRow
from alphalock.workflows import passwords
from alphalock.workflows.errors import Forbidden, Throttled
from alphalock.workflows.tokens import LEASE_SECONDS

PASSWORD = "a phrase of some length"


def whoami(client, token):
    return client.get("/v1/me", headers={"Authorization": f"Bearer {token}"})


@pytest.fixture
def cheap_scrypt(monkeypatch):
    monkeypatch.setattr(passwords, "_COST", (16, 1, 1))


def test_a_new_user_gets_a_working_token_that_no_list_shows(client):
    created = client.post("/v1/users", json={"id": "ana", "name": "Trial statistician", "organisation": "Sponsor"})
    assert created.status_code == 201
    user = {"id": "ana", "name": "Trial statistician", "organisation": "Sponsor", "administrator": False}
    assert whoami(client, created.json["token"]).json == user == client.get("/v1/users/ana").json
    listed = client.get("/v1/users/ana/tokens")
    assert [token["id"] for token in listed.json["tokens"]] == [created.json["token_id"]]
    assert created.json["token"] not in listed.text


@pytest.mark.parametrize(
    ("path", "body", "other"),
    [
        ("/v1/users", {"id": "ana", "name": "Monitor"}, {"name": "Auditor"}),
        ("/v1/users/admin/tokens", {}, {"label": "B"}),
    ],
)
def test_a_repeat_gets_the_first_token_though_none_is_stored_in_clear(client, service, path, body, other):
    first, repeat = (client.post(path, json=body, headers={"Idempotency-Key": "one"}) for _ in range(2))
    assert (repeat.status_code, repeat.json) == (201, first.json)
    assert client.post(path, json=body | other, headers={"Idempotency-Key": "one"}).status_code == 422
    with service.database.read() as session:
        assert len(session.scalars(select(TokenRow)).all()) == 2
        stored = [tuple(row) for table in dump.tables(session) for row in session.execute(select(table))]
    assert first.json["token"] not in repr(stored)


def test_ids_that_differ_only_in_case_are_one_user(client):
    assert client.post("/v1/users", json={"id": "ADMIN", "name": "Another"}).json["code"] == "user_exists"


@pytest.mark.parametrize(
    ("fields", "place"),
    [
        ({"id": "a/b"}, "/id"),
        ({"id": "(operator)"}, "/id"),
        ({"id": "ana\n"}, "/id"),
        ({"name": " "}, "/name"),
        ({"name": "One\u202eTwo"}, "/name"),
        ({"administrator": 1}, "/administrator"),
        ({"role": "auditor"}, "/role"),
    ],
)
def test_a_bad_user_is_refused_at_its_field(stateless_client, fields, place):
    response = stateless_client.post("/v1/users", json={"id": "ana", "name": "Trial statistician", **fields})
    assert (response.status_code, response.json["errors"][0]["pointer"]) == (422, place)


def test_users_manage_only_themselves(client_for):
    ana = client_for("ana")
    refused = [
        ana.post("/v1/users", json={"id": "ben", "name": "Monitor"}),
        ana.get("/v1/users"),
        ana.get("/v1/users/admin"),
        ana.get("/v1/users/nobody"),
        ana.get("/v1/users/admin/tokens"),
        ana.post("/v1/users/admin/tokens", json={}),
        ana.delete("/v1/users/admin/tokens/00"),
        ana.put("/v1/users/admin/password", json={"password": PASSWORD}),
    ]
    assert {response.status_code for response in refused} == {403}
    assert ana.post("/v1/users/ana/tokens").status_code == 201


def test_nobody_revokes_another_users_token_under_their_own_name(client, client_for):
    token_id = client.get("/v1/users/admin/tokens").json["tokens"][0]["id"]
    assert client_for("ana").delete(f"/v1/users/ana/tokens/{token_id}").status_code == 404
    assert client.get("/v1/me").status_code == 200


def test_a_token_works_until_it_expires(client, clock):
    expiry = (clock() + timedelta(hours=1)).isoformat()
    token = client.post("/v1/users/admin/tokens", json={"expires_at": expiry}).json["token"]
    clock.advance(minutes=59)
    assert whoami(client, token).status_code == 200
    clock.advance(minutes=1)
    assert whoami(client, token).json["code"] == "token_expired"


@pytest.mark.parametrize("expiry", ["2001-01-01T00:00:00Z", "2099-01-01T00:00:00", "9999-12-31T23:59:59-05:00", 5])
def test_an_expiry_must_be_a_future_time_with_its_offset(stateless_client, expiry):
    response = stateless_client.post("/v1/users/admin/tokens", json={"expires_at": expiry})
    assert response.json["errors"][0]["pointer"] == "/expires_at"


def test_a_revoked_token_stays_dead_though_the_database_says_otherwise(client, service):
    issued = client.post("/v1/users/admin/tokens", json={"label": "Pipeline"}).json
    assert whoami(client, issued["token"]).status_code == 200
    assert client.delete(f"/v1/users/admin/tokens/{issued['id']}").json["revoked_at"]
    assert whoami(client, issued["token"]).status_code == 401
    with service.database.write() as session:
        session.execute(update(TokenRow).values(revoked_at=None))
    assert whoami(client, issued["token"]).status_code == 401


@pytest.mark.parametrize(
    "edit",
    [
        update(TokenRow).values(user_id="admin"),
        update(UserRow).values(administrator=True),
        update(UserRow).values(name="Somebody else"),
    ],
    ids=["moved", "promoted", "renamed"],
)
def test_editing_the_database_lends_no_token_another_identity(client_for, service, edit):
    ana = client_for("ana")
    assert ana.get("/v1/me").status_code == 200
    with service.database.write() as session:
        session.execute(edit)
    time.sleep(LEASE_SECONDS)
    assert ana.get("/v1/me").status_code == 401


def test_pages_cover_a_list_once(client, client_for):
    ids = ["admin", *(client_for(f"user{number}").user.id for number in range(4))]
    pages, cursor = [], ""
    while cursor is not None:
        page = client.get("/v1/users", query_string={"limit": 2, "cursor": cursor}).json
        pages.append([user["id"] for user in page["users"]])
        cursor = page["next_cursor"]
    assert pages == [ids[:2], ids[2:4], ids[4:]]


def test_a_password_is_stored_with_scrypt(client_for, service):
    ana = client_for("ana")
    assert ana.put("/v1/users/ana/password", json={"password": PASSWORD}).status_code == 204
    with service.database.read() as session:
        verifier = session.scalar(select(PasswordRow.verifier))
    assert verifier.startswith("scrypt/1$32768$8$3$")  # One of the OWASP Password Storage Cheat Sheet's settings.
    assert PASSWORD not in verifier


@pytest.mark.usefixtures("cheap_scrypt")
def test_changing_a_password_takes_the_current_one(client_for, service):
    ana = client_for("ana")

    def change(**fields):
        return ana.put("/v1/users/ana/password", json=fields)

    assert change(password="too short").status_code == 422
    change(password=PASSWORD)
    assert change(password="another long phrase").json["code"] == "current_password_required"
    assert change(password="another long phrase", current_password="a guess").json["code"] == "wrong_password"
    assert change(password="another long phrase", current_password=PASSWORD).status_code == 204
    passwords.check_password(service, ana.user, "another long phrase")


@pytest.mark.usefixtures("cheap_scrypt")
def test_wrong_passwords_block_even_the_right_one_for_a_doubling_time(client, client_for, service, clock):
    ana = client_for("ana")
    ana.put("/v1/users/ana/password", json={"password": PASSWORD})

    def wait_after(guesses):
        for _ in range(guesses):
            with pytest.raises(Forbidden):
                passwords.check_password(service, ana.user, "a guess")
        with pytest.raises(Throttled) as refusal:
            passwords.check_password(service, ana.user, PASSWORD)
        return refusal.value.retry_after

    assert 30 < wait_after(5) <= 60
    clock.advance(seconds=60)
    assert 60 < wait_after(1) <= 120
    client.put("/v1/users/ana/password", json={"password": "as the administrator set it"})
    passwords.check_password(service, ana.user, "as the administrator set it")


@pytest.mark.usefixtures("cheap_scrypt")
def test_a_password_copied_in_the_database_does_not_work_for_another_user(client, client_for, service):
    client_for("ana").put("/v1/users/ana/password", json={"password": PASSWORD})
    with service.database.write() as session:
        row = session.execute(select(PasswordRow.__table__)).mappings().one()
        session.execute(insert(PasswordRow).values({**row, "user_id": "admin"}))
    with pytest.raises(Forbidden):
        passwords.check_password(service, client.user, PASSWORD)
