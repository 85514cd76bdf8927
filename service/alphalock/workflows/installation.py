"""Setting up an installation, and opening one. A key that is missing stops the start: it is never replaced."""

import hmac
import secrets
from contextlib import suppress
from dataclasses import dataclass

from sqlalchemy.orm import Session

from alphalock.store import schema
from alphalock.store.database import Database
from alphalock.store.users import InstallationRow
from alphalock.workflows.errors import SetupError, Unavailable
from alphalock.workflows.private_files import write_private
from alphalock.workflows.service import OPERATOR, Service, User
from alphalock.workflows.settings import Settings
from alphalock.workflows.signing_keys import add_signing_key, check_signing_keys
from alphalock.workflows.tokens import add_token, new_token_text
from alphalock.workflows.users import add_user

ADMIN = User("admin", "Administrator", administrator=True)
SECRET_FILE = "token-secret"
ADMIN_TOKEN_FILE = "admin-token"
_SECRET_TAG = "alphalock-token-secret/1"


@dataclass(frozen=True)
class Migration:
    before: str | None
    after: str


def migrate(settings: Settings) -> Migration:
    """Bring the database to this release's schema, wholly or not at all."""
    settings.data_dir.mkdir(mode=0o700, parents=True, exist_ok=True)
    database = Database(settings.database_url, create=True)
    try:
        with database.write() as session:
            schema.lock_installation(session)
            migration = Migration(known_revision(session), schema.known_revisions()[-1])
            if migration.before != migration.after:
                schema.upgrade(session)
    finally:
        database.close()
    return migration


def prepare(settings: Settings) -> Service:
    """Migrate and open the installation. At first start, also make its keys and the administrator's token."""
    migrate(settings)
    database = Database(settings.database_url)
    with database.write() as session:
        schema.lock_installation(session)
        if session.get(InstallationRow, 1) is None:
            _install(settings, database, session)
    database.close()
    return open_service(settings)


def open_service(settings: Settings) -> Service:
    """Open an installation that `prepare` has set up, after checking that its schema and keys fit."""
    unprepared = SetupError(
        f"There is no installation in {settings.database_name}. Run `alphalock serve` once, or check --data-dir."
    )
    if settings.sqlite_file and not settings.sqlite_file.exists():
        raise unprepared
    database = Database(settings.database_url)
    with database.read() as session:
        revision = known_revision(session)
        installation = None if revision is None else session.get(InstallationRow, 1)
    if installation is None:
        raise unprepared
    if revision != schema.known_revisions()[-1]:
        raise SetupError("The database is from an earlier release. Back it up, then run `alphalock migrate`.")
    service = Service(settings, database, _read_secret(settings))
    if not hmac.compare_digest(installation.secret_check, _secret_check(service)):
        raise SetupError(
            f"The keys in {settings.keys_dir} belong to another database. Restore this database's keys from its "
            "backup; servers that share a database must share its keys."
        )
    check_signing_keys(service)
    return service


def check_ready(service: Service) -> None:
    """Raise unless the database answers, and no later release has migrated it meanwhile."""
    if schema.stored_revision(service.database) != schema.known_revisions()[-1]:
        raise Unavailable("The database has another release's schema. Upgrade this server.", code="schema_changed")


def _install(settings: Settings, database: Database, session: Session) -> None:
    """Files come before the commit, so a crash in between leaves a first start that can be repeated."""
    with suppress(FileExistsError):
        write_private(settings.keys_dir / SECRET_FILE, f"{_SECRET_TAG} {secrets.token_hex(32)}\n".encode())
    service = Service(settings, database, _read_secret(settings))
    token = settings.admin_token or new_token_text()
    if settings.admin_token is None:
        write_private(settings.data_dir / ADMIN_TOKEN_FILE, f"{token}\n".encode(), replace=True)
    session.add(InstallationRow(id=1, secret_check=_secret_check(service), created_at=service.now()))
    add_signing_key(service, session)
    add_user(service, session, OPERATOR, ADMIN)
    add_token(service, session, OPERATOR, ADMIN, token, label="first start")


def known_revision(session: Session) -> str | None:
    revision = schema.current_revision(session)
    if revision is not None and revision not in schema.known_revisions():
        raise SetupError(f"The database has schema {revision}, from a later release. Upgrade AlphaLock.")
    return revision


def _read_secret(settings: Settings) -> bytes:
    path = settings.keys_dir / SECRET_FILE
    try:
        tag, text = path.read_text().split()
        secret = bytes.fromhex(text)
    except FileNotFoundError:
        raise SetupError(
            f"The key {path} is missing, and a new one would void every token and password. Restore it from a backup, "
            "or point ALPHALOCK_KEYS_DIR at this database's keys."
        ) from None
    except ValueError:
        tag, secret = "", b""
    if tag != _SECRET_TAG or len(secret) != 32:
        raise SetupError(f"The key {path} is damaged. Restore it from a backup.")
    return secret


def _secret_check(service: Service) -> bytes:
    return service.keyed_hash("installation/1")
