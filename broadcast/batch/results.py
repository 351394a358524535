"""Where rows and certificates go. The result file is the only record that resuming needs."""

from __future__ import annotations

import os
import re
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import IO, Self

from broadcast.batch.answering import certificate_path
from broadcast.batch.job import Job, Row, Task
from broadcast.batch.rows import header, opening
from broadcast.formats.atomic import atomic_write, require_writable
from broadcast.model.errors import InputError

_STATUS = re.compile(rb"optimal|bounded|yes|no|unknown|error")
_CERTIFICATE = re.compile(r"\d{6,}\.cert")


class Results:
    """Appends whole rows in order, each after its certificate. Without a path, to stdout."""

    def __init__(self, job: Job, path: str | None, resume: bool) -> None:
        self.statuses: Counter[str] = Counter()
        self.count = 0
        self._job, self._path = job, path
        self._file: IO[bytes] | None = None
        self._is_resumed = False
        if path is not None:
            require_writable(path)
            self._is_resumed = resume and os.path.isfile(path)
        if not self._is_resumed:
            self._prepare_folder()  # first, or a refusal would leave a file that can be resumed
        if path is not None:
            self._file = open(path, "a+b" if self._is_resumed else "ab")  # noqa: SIM115
            try:
                self._claim(self._file)
            except InputError:
                self._file.close()
                raise

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._file:
            self._file.close()

    def start(self, tasks: Iterator[Task]) -> Task | None:
        """Pass over the tasks that have their rows. If that reads one too many, return it."""
        kept, task = 0, None
        if self._file and self._is_resumed:
            kept, task = self._read_back(self._file, tasks)
            self._prepare_folder()
            self._file.truncate(kept)
        if not kept:
            self._append(header(self._job))
        return task

    def write(self, rows: Sequence[Row]) -> None:
        folder = self._job.certificates
        for group in [rows] if folder is None else ([row] for row in rows):
            if folder is not None and group[0].certificate is not None:
                with atomic_write(certificate_path(folder, group[0].number)) as file:
                    file.write(group[0].certificate.encode())
            self._append("".join(row.text for row in group))
            self.statuses.update(row.status for row in group)
            self.count += len(group)

    def _append(self, text: str) -> None:
        if self._file is None:
            sys.stdout.buffer.write(_encoded(text))
            sys.stdout.flush()
            return
        try:
            self._file.write(_encoded(text))
            self._file.flush()
        except OSError as error:
            raise InputError(f"cannot write {self._path}: {error.strerror}") from None

    def _claim(self, file: IO[bytes]) -> None:
        if sys.platform != "win32" and os.path.isfile(file.name):
            import fcntl

            try:
                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise InputError(f"another run is still writing {self._path}") from None
            except OSError:
                pass  # some network file systems have no locks
        if os.fstat(file.fileno()).st_size and not self._is_resumed:
            raise InputError(
                f"{self._path} already exists; add --resume to continue it, or choose another name"
            )

    def _read_back(self, file: IO[bytes], tasks: Iterator[Task]) -> tuple[int, Task | None]:
        """The length of the whole rows, and the task of a last row that was cut short."""
        file.seek(0)
        first_line = _encoded(header(self._job))
        start = file.read(len(first_line))
        if not first_line.startswith(start):
            raise self._not_this_run("it does not start with the CSV header")
        if start != first_line:
            return 0, None
        kept = len(start)
        for record, is_whole in _records(file, self._job.csv):
            task = next(tasks, None)
            if task is None:
                raise self._not_this_run(f"it has more rows than the {self.count:,} of this input")
            expected = _encoded(opening(self._job, task))
            if not is_whole and expected.startswith(record[: len(expected)]):
                return kept, task
            status = record.startswith(expected) and _STATUS.match(record, len(expected))
            if not status:
                raise self._not_this_run(
                    f"row {task.number:,} is not about {task.name} as it is now, with these options"
                )
            self.statuses[status[0].decode()] += 1
            self.count += 1
            kept += len(record)
        return kept, None

    def _not_this_run(self, reason: str) -> InputError:
        return InputError(f"cannot resume {self._path}, which is not from this run: {reason}")

    def _prepare_folder(self) -> None:
        if self._job.certificates is None:
            return
        folder = Path(self._job.certificates)
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"cannot make the folder {folder}: {error.strerror}") from None
        first = certificate_path(str(folder), 1)
        require_writable(first)
        with os.scandir(folder) as entries:
            for entry in entries:
                # A row shows that the folder is this run's. Before any, only one file can be.
                is_ours = self.count or (self._is_resumed and entry.path == first)
                if _CERTIFICATE.fullmatch(entry.name) and not is_ours:
                    raise InputError(f"{folder} already holds certificates; choose another folder")


def _records(file: IO[bytes], csv: bool) -> Iterator[tuple[bytes, bool]]:
    """Each row, and whether it is whole. In CSV, a line break between quotes ends no row."""
    lines, is_quoted = [], False
    for line in file:
        lines.append(line)
        is_quoted ^= csv and line.count(b'"') % 2 == 1
        if line.endswith(b"\n") and not is_quoted:
            yield b"".join(lines), True
            lines = []
    if lines:
        yield b"".join(lines), False


def _encoded(text: str) -> bytes:
    return text.encode(errors="backslashreplace")  # a file's name need not be Unicode
