"""Users, their tokens and their passwords."""

from datetime import datetime

from flask import Response
from marshmallow import Schema, fields

from alphalock.api.call import Call
from alphalock.api.idempotency import once
from alphalock.api.paging import page_document, page_schema
from alphalock.api.responses import json_response
from alphalock.api.routes import Routes
from alphalock.api.schemas import Time
from alphalock.documents.fields import Document, Flag, Text
from alphalock.documents.json_text import JsonObject
from alphalock.trail.codec import time_text
from alphalock.workflows import passwords, tokens, users
from alphalock.workflows.service import User

routes = Routes("Users", "Who may call the service. An administrator manages users, but reads no study for it.")


def _new_password(about: str | None = None, *, required: bool = False) -> Text:
    least = {"minLength": passwords.MIN_PASSWORD_LENGTH}
    return Text(about, max_length=passwords.MAX_PASSWORD_LENGTH, required=required, metadata=least)


class NewUserSchema(Document):
    id = Text(max_length=64, required=True, metadata={"pattern": f"^{users.USER_ID_PATTERN}$"})
    name = Text(max_length=users.MAX_NAME_LENGTH, required=True)
    organisation = Text(max_length=users.MAX_NAME_LENGTH, allow_none=True)
    administrator = Flag()
    password = _new_password("A first password. Until the user changes it, their signatures show who chose it.")


class NewTokenSchema(Document):
    label = Text(max_length=users.MAX_NAME_LENGTH, allow_none=True)
    expires_at = Time(allow_none=True, metadata={"description": "Without it, the token lasts until it is revoked."})


class NewPasswordSchema(Document):
    password = _new_password(required=True)
    current_password = Text("Needed to change a password of your own.", max_length=passwords.MAX_PASSWORD_LENGTH)


class UserSchema(Schema):
    id = fields.String(required=True)
    name = fields.String(required=True)
    organisation = fields.String(required=True, allow_none=True)
    administrator = fields.Boolean(required=True)


class CreatedUserSchema(UserSchema):
    token = fields.String(required=True, metadata={"description": "The first token. It is not shown again."})
    token_id = fields.String(required=True)


class TokenSchema(Schema):
    id = fields.String(required=True)
    user = fields.String(required=True)
    label = fields.String(required=True, allow_none=True)
    issued_at = fields.DateTime(required=True)
    issued_by = fields.String(required=True)
    expires_at = fields.DateTime(required=True, allow_none=True)
    revoked_at = fields.DateTime(required=True, allow_none=True)


class IssuedTokenSchema(TokenSchema):
    token = fields.String(required=True, metadata={"description": "It is not shown again."})


@routes.post(
    "/v1/users",
    body=NewUserSchema,
    returns=CreatedUserSchema,
    status=201,
    refusals=[403, 409],
    recording=True,
    example={"id": "statistician", "name": "Trial statistician", "organisation": "Sponsor"},
)
def create_user(call: Call) -> Response:
    """Create a user

    For administrators. The answer holds the user's first token. Users are never renamed or deleted, since trails
    name them for good: to shut one out, revoke their tokens.
    """
    users.require_administrator(call.user)
    given = call.fields()
    password = given.pop("password", None)
    user = User(**given)

    def render(issued: tokens.IssuedToken) -> Response:
        document = {**_user_document(user), "token": issued.text, "token_id": issued.token.id}
        return json_response(document, 201, {"Location": f"/v1/users/{user.id}"})

    return once(call, lambda keep: tokens.create_user(call.service, call.user, user, keep, password), render)


@routes.get("/v1/users", returns=page_schema("users", UserSchema), paged=True, refusals=[403])
def list_users(call: Call) -> JsonObject:
    """List the users

    For administrators.
    """
    return page_document("users", users.list_users(call.service, call.user, call.wanted_page(str)).map(_user_document))


@routes.get("/v1/me", returns=UserSchema)
def show_caller(call: Call) -> JsonObject:
    """Show whose token this is"""
    return _user_document(call.user)


@routes.get("/v1/users/<user>", returns=UserSchema, refusals=[403])
def show_user(call: Call, user: str) -> JsonObject:
    """Show a user

    For that user and administrators.
    """
    return _user_document(users.show_user(call.service, call.user, user))


@routes.post(
    "/v1/users/<user>/tokens",
    body=NewTokenSchema,
    returns=IssuedTokenSchema,
    status=201,
    refusals=[403],
    recording=True,
    example={"label": "Nightly pipeline", "expires_at": "2099-12-31T00:00:00Z"},
)
def issue_token(call: Call, user: str) -> Response:
    """Issue a token

    For that user and administrators. A token issued for someone else shows on the trail of each of their studies.
    """
    users.require_self_or_administrator(call.user, user)

    def render(issued: tokens.IssuedToken) -> Response:
        return json_response({**_token_document(issued.token), "token": issued.text}, 201)

    return once(
        call, lambda keep: tokens.issue_token(call.service, call.user, user, keep=keep, **call.fields()), render
    )


@routes.get("/v1/users/<user>/tokens", returns=page_schema("tokens", TokenSchema), paged=True, refusals=[403])
def list_tokens(call: Call, user: str) -> JsonObject:
    """List a user's tokens

    Expired and revoked ones stay in the list. Their secret text is in no list.
    """
    page = tokens.list_tokens(call.service, call.user, user, call.wanted_page(str))
    return page_document("tokens", page.map(_token_document))


@routes.delete("/v1/users/<user>/tokens/<token_id>", returns=TokenSchema, refusals=[403])
def revoke_token(call: Call, user: str, token_id: str) -> JsonObject:
    """Revoke a token

    It stops working at once, on every server.
    """
    return _token_document(tokens.revoke_token(call.service, call.user, user, token_id))


@routes.put(
    "/v1/users/<user>/password",
    body=NewPasswordSchema,
    status=204,
    refusals=[403],
    example={"password": "use a long phrase of your own"},
)
def set_password(call: Call, user: str) -> Response:
    """Set or reset a password

    Signing takes a password beside the token. Users set their own. An administrator can reset another's, and that
    shows on the trail of each of their studies.
    """
    given = call.fields()
    passwords.set_password(call.service, call.user, user, given["password"], given.get("current_password"))
    return Response(status=204)


def _user_document(user: User) -> JsonObject:
    return {"id": user.id, "name": user.name, "organisation": user.organisation, "administrator": user.administrator}


def _token_document(token: tokens.Token) -> JsonObject:
    return {
        "id": token.id,
        "user": token.user_id,
        "label": token.label,
        "issued_at": time_text(token.issued_at),
        "issued_by": token.issued_by,
        "expires_at": _optional_time(token.expires_at),
        "revoked_at": _optional_time(token.revoked_at),
    }


def _optional_time(time: datetime | None) -> str | None:
    return None if time is None else time_text(time)
