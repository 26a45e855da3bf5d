"""Runs a reader under test on one file, and tells its verdict from its exit status or its output."""

import os
import re
import shlex
import shutil
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cached_property
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO

from designer.jobs.testing.deck_folder import GATE_PARTS
from designer.qa.decks.scoring import Result, Verdict
from designer.support import limits
from designer.support.errors import InputError
from designer.support.storage import reason_of
from designer.support.text import printable

USUAL_SECONDS = 10.0
_LONGEST_SECONDS = 3600.0
_NAMES = ("", "keys", "gate", *GATE_PARTS)
_PLACEHOLDER = re.compile(r"\{([a-z]*)\}")
_STATUSES = re.compile(r"[0-9]{1,10}(\s*,\s*[0-9]{1,10})*")
# An uncaught error ends Python, Java, Rust, Go and .NET with a status that would pass for "reject".
_UNCAUGHT = re.compile(
    r"^(Traceback \(most recent call last\)|Exception in thread |thread '.*panicked at|panic: |Unhandled [Ee]xception)",
    re.MULTILINE,
)
_BY_SIGNAL = (132, 134, 135, 136, 137, 139)  # as a wrapping script reports it
_WINDOWS_FAULT = 0xC0000000
_READ_BY_CMD = re.compile(r'[&|<>^%!"()]')
_COLOUR = re.compile(r"\x1b\[[0-9;]*m")
_GLANCE_SECONDS = 0.05
_NOTE_LETTERS = 200


def split_command(command: str) -> list[str]:
    """Words that blanks part and quotation marks hold together. A backslash is a letter, as in a Windows path."""
    words = shlex.shlex(command, posix=True)
    words.whitespace_split, words.escape, words.commenters = True, "", ""
    try:
        return list(words)
    except ValueError as cause:
        raise InputError(
            "The reader's command has a quotation mark that is never closed. Close it."
        ) from cause


@dataclass(frozen=True)
class ReaderProgram:
    """A rule is a list of exit statuses, as in "1,2", or else a regular expression to find in the output."""

    command: str
    pictures: bool = False
    seconds: float = USUAL_SECONDS
    accept: str = ""
    reject: str = ""
    no_read: str = ""

    def __post_init__(self) -> None:
        if not 0 < self.seconds <= _LONGEST_SECONDS:
            raise InputError(
                f"The time-out can't be {self.seconds:g} seconds: use up to {_LONGEST_SECONDS:g}."
            )
        for name in self._placeholders.difference(_NAMES):
            if near := get_close_matches(name, _NAMES, 1, 0.8):
                raise InputError(f"The reader's command has {{{name}}}. Did you mean {{{near[0]}}}?")
        if "" not in self._placeholders:
            raise InputError(
                "The reader's command needs {} in the place of the file's name, as in: reader {}"
            )
        if any("{gate}" in word and word != "{gate}" for word in self._words):
            raise InputError("{gate} stands for several arguments. Put blanks around it.")
        if signs := [word for word in self._words if word in ("|", "||", "&&", ";", "<", ">", ">>", "2>&1")]:
            raise InputError(
                f'The reader is run without a shell, so "{signs[0]}" can\'t work. Put it in a script.'
            )
        for rule in (self.accept, self.reject, self.no_read):
            try:
                re.compile(rule)
            except (re.error, OverflowError, RecursionError) as cause:
                raise InputError(f'"{rule}" is no regular expression: {cause}. Mend it.') from cause

    @cached_property
    def _words(self) -> list[str]:
        return split_command(self.command)

    @cached_property
    def _placeholders(self) -> set[str]:
        return {name for word in self._words[1:] for name in _PLACEHOLDER.findall(word)}

    @cached_property
    def _program(self) -> str:
        if not (found := shutil.which(os.path.expanduser(self._words[0]))):  # noqa: PTH111 (never raises)
            raise InputError(
                f'There is no program "{self._words[0]}" that can be run. Give its path, in quotation marks if it '
                "has blanks, and name a script's interpreter before it."
            )
        return found

    def is_told(self, part: str) -> bool:
        """Whether the command passes this part of a gate on."""
        return bool({part, "gate"} & self._placeholders)

    def arguments(self, file: Path, keys: Path, gate: Mapping[str, str]) -> list[str]:
        """A part that the gate lacks is an empty argument, so that the others keep their places."""
        values = {"": str(file), "keys": str(keys), **dict.fromkeys(GATE_PARTS, ""), **gate}
        arguments = [self._program]
        for word in self._words[1:]:
            if word == "{gate}":
                arguments += [each for name, text in gate.items() for each in (f"--{name}", text)]
            else:
                arguments.append(_PLACEHOLDER.sub(lambda found: values.get(found[1], found[0]), word))
        # Windows hands a batch file to its shell, whatever the caller asks for.
        if self._program.lower().endswith((".bat", ".cmd")) and any(
            map(_READ_BY_CMD.search, values.values())
        ):
            raise InputError(
                f"{self._program} is a batch file, whose shell would act on signs in {file} or in its gate. "
                "Name the program that it starts."
            )
        return arguments

    def run(self, arguments: list[str], waiting: Callable[[], object] = lambda: None) -> Result:
        """`waiting` is called while the reader works, and may raise to cancel."""
        # Files, because a child of the reader could hold a pipe open for ever.
        with TemporaryFile() as out, TemporaryFile() as err:
            started = time.monotonic()
            try:
                process = subprocess.Popen(
                    arguments, stdin=subprocess.DEVNULL, stdout=out, stderr=err, start_new_session=True
                )
            except (OSError, ValueError) as cause:
                raise InputError(
                    f"Can't run {arguments[0]}: {reason_of(cause)}. Name a script's interpreter before it."
                ) from cause
            try:
                stopped = self._wait(process, started, (out, err), waiting)
            finally:
                _end(process)
            seconds = round(time.monotonic() - started, 3)
            return (stopped or self._result(process.returncode, _text(out), _text(err)))._replace(
                seconds=seconds
            )

    def _wait(
        self,
        process: "subprocess.Popen[bytes]",
        started: float,
        files: tuple[IO[bytes], ...],
        waiting: Callable[[], object],
    ) -> Result | None:
        """Why the reader must be stopped, unless it ends by itself."""
        while True:
            with suppress(subprocess.TimeoutExpired):
                process.wait(min(_GLANCE_SECONDS, self.seconds))
            if sum(os.fstat(file.fileno()).st_size for file in files) > limits.READER_OUTPUT_BYTES:
                return Result("crash", f"It wrote more than {limits.READER_OUTPUT_BYTES // limits.MB} MB.")
            if process.returncode is not None:
                return None
            if time.monotonic() - started >= self.seconds:
                return Result("time-out", f"No answer within {self.seconds:g} seconds.")
            waiting()

    def _result(self, status: int, out: str, err: str) -> Result:
        said = _note(out.strip() or err)
        if (
            status < 0
            or status >= _WINDOWS_FAULT
            or status in _BY_SIGNAL
            or (status and _UNCAUGHT.search(err))
        ):
            last = _note("".join(err.strip().splitlines()[-1:]))
            return Result("crash", f"{_ending(status)} {last}".strip())
        rules: dict[Verdict, str] = {"no-read": self.no_read, "reject": self.reject, "accept": self.accept}
        for verdict, rule in rules.items():
            if rule and _meets(rule, status, f"{out}\n{err}" if err else out):
                return Result(verdict, "" if verdict == "accept" else said)
        if not self.accept and status == 0:
            return Result("accept")
        if not self.reject:
            return Result("reject", said)
        return Result("crash", f"{_ending(status)} No rule fits that. {said}".strip())


def _meets(rule: str, status: int, output: str) -> bool:
    if _STATUSES.fullmatch(rule.strip()):
        return status in map(int, rule.split(","))
    return bool(re.search(rule, output, re.MULTILINE))


def _note(output: str) -> str:
    """One line without colours or other control codes, which would reach a terminal and a report."""
    text = printable(" ".join(_COLOUR.sub("", output[: 50 * _NOTE_LETTERS]).split()))
    return text if len(text) <= _NOTE_LETTERS else f"{text[: _NOTE_LETTERS - 1]}…"


def _ending(status: int) -> str:
    if status < 0:
        return f"Ended by signal {-status} ({signal.strsignal(-status)})."
    return f"Exit status {status:#X}." if status >= _WINDOWS_FAULT else f"Exit status {status}."


def _text(file: IO[bytes]) -> str:
    file.seek(0)
    return file.read(limits.READER_OUTPUT_BYTES).decode(errors="replace").replace("\r\n", "\n")


def _end(process: "subprocess.Popen[bytes]") -> None:
    """End a reader that still runs, with all that it has started."""
    if process.poll() is None:
        with suppress(OSError):
            if sys.platform == "win32":
                subprocess.run(["taskkill", "/T", "/F", "/PID", str(process.pid)], capture_output=True)
            else:
                os.killpg(process.pid, signal.SIGKILL)
        process.kill()
        process.wait()
