"""The export's ZIP: writing one, and opening one that may be malformed or made to exhaust its reader."""

import re
import struct
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import datetime
from importlib.resources import files
from typing import IO
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile, ZipInfo

from alphalock.trail.timestamps import StampedCheckpoint
from alphalock.trail.verification import Dossier

TRAIL, CHECKPOINT, REPORT, README, WITHHELD = "trail.jsonl", "checkpoint", "report.html", "README.txt", "withheld.txt"
MAX_FILE_MIB = 256
_ALL_FILES = 32  # Times the limit on one file.
_LINES_A_MIB = 4096
_LINE_SHARE = 64  # One line may be this small a part of the limit on one file.
_STAMP = re.compile(r"timestamps/([0-9]{1,9})\.checkpoint")
_ZIP_ERRORS = (BadZipFile, zlib.error, struct.error, EOFError, OSError, OverflowError, ValueError, RuntimeError)


class UnusableArchive(Exception):
    """A file cannot be checked at all. The message is a sentence for the reader."""


def write_export(file: IO[bytes], dossier: Dossier, digests: Iterable[str], time: datetime) -> None:
    """`digests` are those of the records to put in."""
    with ZipFile(file, "w") as archive:

        def add(name: str, content: bytes | None) -> None:
            if content is not None:
                info = ZipInfo(name, time.timetuple()[:6])
                info.external_attr = 0o644 << 16
                archive.writestr(info, content, ZIP_DEFLATED)

        add(README, files(__package__).joinpath("export-readme.txt").read_bytes())
        add(REPORT, dossier.report)
        add(TRAIL, b"".join(leaf + b"\n" for leaf in dossier.leaves))
        add(CHECKPOINT, dossier.checkpoint.encode())
        if dossier.withheld:
            add(WITHHELD, "".join(f"{digest}\n" for digest in sorted(dossier.withheld)).encode())
        for stamped in dossier.stamps:
            add(f"timestamps/{stamped.size}.checkpoint", stamped.checkpoint.encode())
            add(f"timestamps/{stamped.size}.tsr", stamped.response)
        for digest in digests:
            add(_record_name(digest), dossier.record(digest))


class Export:
    """An open export. Nothing is ever unpacked to disk, so the names in it can reach no file."""

    def __init__(self, file: IO[bytes], max_mib: int = MAX_FILE_MIB) -> None:
        self._max_mib = max_mib
        with _unusable("The file is no ZIP archive, or is cut short. Download the export again."):
            length = file.seek(0, 2)
            self._zip = ZipFile(file)
        members = [member for member in self._zip.infolist() if not member.filename.endswith("/")]
        self._members = {member.filename: member for member in members}
        if len(self._members) < len(members):
            raise UnusableArchive("The archive has two files of one name, so readers could see different content.")
        if any(member.compress_type not in (ZIP_STORED, ZIP_DEFLATED) for member in members):
            raise UnusableArchive("The archive uses a compression that no export has. Use the file as downloaded.")
        if sum(member.compress_size for member in members) > length:
            raise UnusableArchive("The archive's files overlap or are cut short. Download the export again.")
        sizes = [member.file_size for member in members]
        self._within(max(sizes, default=0), 2**20, "bytes in one file")
        self._within(sum(sizes), _ALL_FILES * 2**20, "bytes in all")
        self._read: set[str] = {README}

    def dossier(self) -> Dossier:
        stamps = [
            StampedCheckpoint(int(match[1]), self._text(match[0]), self._content(f"timestamps/{match[1]}.tsr"))
            for match in map(_STAMP.fullmatch, self._members)
            if match
        ]
        return Dossier(
            self._lines(TRAIL),
            self._text(CHECKPOINT),
            lambda digest: self._content(_record_name(digest)),
            sorted(stamps, key=lambda stamped: stamped.size),
            frozenset(line.decode(errors="replace") for line in self._lines(WITHHELD)),
            self._content(REPORT) or b"",
        )

    def unread(self) -> list[str]:
        """After verification: the files that the trail does not vouch for."""
        return sorted(self._members.keys() - self._read)

    def _content(self, name: str) -> bytes | None:
        member = self._members.get(name)
        if member is None:
            return None
        self._read.add(name)
        with _unusable(f"{name} in the archive is damaged. Download the export again."), self._zip.open(member) as file:
            return file.read(member.file_size + 1)  # A plain read() would unpack all, whatever size was declared.

    def _text(self, name: str) -> str:
        return (self._content(name) or b"").decode(errors="replace")

    def _lines(self, name: str) -> list[bytes]:
        content = self._content(name) or b""
        self._within(content.count(b"\n"), _LINES_A_MIB, f"lines in {name}")
        lines = content.removesuffix(b"\n").split(b"\n") if content else []
        self._within(max(map(len, lines), default=0), 2**20 // _LINE_SHARE, f"bytes in one line of {name}")
        return lines

    def _within(self, amount: int, for_each_mib: int, what: str) -> None:
        if amount > (limit := for_each_mib * self._max_mib):
            raise UnusableArchive(
                f"The archive has {amount:,} {what}, over the size limit of {limit:,}. "
                f"If you trust where it came from, raise --max-file-mib above {self._max_mib}."
            )


def _record_name(digest: str) -> str:
    return f"records/{digest.removeprefix('sha256:')}"


@contextmanager
def _unusable(sentence: str) -> Iterator[None]:
    try:
        yield
    except _ZIP_ERRORS:
        raise UnusableArchive(sentence) from None
