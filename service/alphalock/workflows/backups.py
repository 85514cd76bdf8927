"""A backup is one ZIP with the keys and every row at one instant. It restores to either kind of database.

`manifest.json` has the format's tag and the schema's revision, `keys/` the key files, and `tables/NAME.jsonl` a row
on each line. A restore builds that revision, loads the rows, and then migrates, so a backup never grows too old.
"""

import json
import zlib
from pathlib import Path
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

from sqlalchemy.exc import StatementError
from sqlalchemy.orm import Session

from alphalock.store import dump, schema
from alphalock.store.database import Database
from alphalock.workflows.errors import SetupError
from alphalock.workflows.installation import known_revision
from alphalock.workflows.private_files import private_file, write_private
from alphalock.workflows.settings import Settings

FORMAT = "alphalock-backup/1"


def back_up(settings: Settings, target: Path) -> None:
    """Write a backup while servers go on working. The database may be of any earlier release."""
    if target.exists():
        raise SetupError(f"{target} exists already, and a backup replaces nothing. Choose another name.")
    keys = _keys(settings)
    if not keys or (settings.sqlite_file and not settings.sqlite_file.exists()):
        raise SetupError(f"There is no installation with keys in {settings.keys_dir}. Check --data-dir.")
    database = Database(settings.database_url)
    with private_file(target) as file, ZipFile(file, "w", ZIP_DEFLATED) as archive, database.snapshot() as session:
        revision = known_revision(session)
        if revision is None:
            raise SetupError(f"{settings.database_name} is empty. Check ALPHALOCK_DATABASE_URL.")
        if _keys(settings) != keys:
            raise SetupError("The keys changed while the backup began. Run it again.")
        archive.writestr("manifest.json", json.dumps({"format": FORMAT, "revision": revision}))
        for name, content in keys.items():
            archive.writestr(f"keys/{name}", content)
        for table in dump.tables(session):
            with archive.open(f"tables/{table.name}.jsonl", "w", force_zip64=True) as member:
                member.writelines(dump.dump_rows(session, table))
    database.close()


def restore(settings: Settings, source: Path) -> None:
    """Fill an empty database and key folder from a backup. A restore that fails leaves the database empty."""
    settings.data_dir.mkdir(mode=0o700, parents=True, exist_ok=True)
    database = Database(settings.database_url, create=True)
    try:
        with ZipFile(source) as archive, database.write() as session:
            schema.lock_installation(session)
            _restore_rows(settings, archive, session)
            _restore_keys(settings, archive)
    except (BadZipFile, EOFError, KeyError, NotImplementedError, TypeError, ValueError, StatementError, zlib.error):
        raise SetupError(f"{source} is damaged, or was not written by `alphalock backup`.") from None
    finally:
        database.close()


def _restore_rows(settings: Settings, archive: ZipFile, session: Session) -> None:
    manifest = json.loads(archive.read("manifest.json"))
    if manifest["format"] != FORMAT or manifest["revision"] not in schema.known_revisions():
        raise SetupError("The backup is from a later release. Upgrade AlphaLock, then restore it.")
    if schema.current_revision(session) is not None:
        raise SetupError(
            f"{settings.database_name} is in use, and a restore replaces nothing. "
            "Give a new --data-dir, or an empty database in ALPHALOCK_DATABASE_URL."
        )
    schema.upgrade(session, manifest["revision"])
    for table in dump.tables(session):
        with archive.open(f"tables/{table.name}.jsonl") as lines:
            dump.load_rows(session, table, lines)
    schema.upgrade(session)


def _restore_keys(settings: Settings, archive: ZipFile) -> None:
    saved = {Path(name).name: archive.read(name) for name in archive.namelist() if name.startswith("keys/")}
    present = _keys(settings)
    if any(saved.get(name) != content for name, content in present.items()):
        raise SetupError(f"{settings.keys_dir} holds other keys than the backup's. Restore into an empty folder.")
    for name in saved.keys() - present.keys():
        write_private(settings.keys_dir / name, saved[name])


def _keys(settings: Settings) -> dict[str, bytes]:
    return {path.name: path.read_bytes() for path in settings.keys_dir.glob("[!.]*") if path.is_file()}
