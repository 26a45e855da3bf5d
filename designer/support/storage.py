"""Reading and writing files so that a failure loses nothing and says why."""

import os
import re
import sys
import tomllib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, BinaryIO

from designer.support import limits
from designer.support.drafts import open_draft
from designer.support.errors import InputError

FORMAT = 2

_STRING_OR_COMMENT = re.compile(
    r'"""(?:[^"\\]++|\\.|"(?!""))*+"{0,5}|"(?:[^"\\\n]++|\\.)*+"?|'
    r"'''(?:[^']++|'(?!''))*+'{0,5}|'[^'\n]*+'?|#[^\n]*+",
    re.DOTALL,
)
_DEEP_KEY = re.compile(rf"(?:\.[^.,=\n]*+){{{limits.NESTING}}}")
_MANY_DOTS = re.compile(rf"(?:\.[^.\n]*+){{{limits.NESTING}}}")


def read_bytes(path: Path, limit: int) -> bytes:
    try:
        with path.open("rb") as stream:
            data = stream.read(limit + 1) if not path.is_file() or path.stat().st_size <= limit else None
    except (OSError, ValueError) as cause:
        raise InputError(f"Can't read {path}: {reason_of(cause)}.") from cause
    if data is None or len(data) > limit:
        raise InputError(f"{path} is larger than the limit of {limit / limits.MB:g} MB. Use a smaller file.")
    return data


def read_piped(limit: int) -> bytes:
    """Standard input, which "-" names."""
    if sys.stdin is None or sys.stdin.isatty():
        raise InputError('"-" stands for standard input, and nothing is piped in. Name a file.')
    data = sys.stdin.buffer.read(limit + 1)
    if len(data) > limit:
        raise InputError(f"Standard input is larger than the limit of {limit / limits.MB:g} MB. Split it.")
    return data


def read_toml(path: Path) -> dict[str, Any]:
    """A stored file's content without its `format` line. A newer format is refused."""
    return parse_toml(read_bytes(path, limits.STORED_FILE_BYTES), str(path))


def parse_toml(data: bytes, name: str) -> dict[str, Any]:
    return parse_versioned(data, name)[1]


def parse_versioned(data: bytes, name: str) -> tuple[int, dict[str, Any]]:
    """The format that a stored file names, and its other content."""
    text = decode_text(data, name)
    # The parser's time and memory grow with the square of a dotted key's length.
    if _MANY_DOTS.search(text) and _DEEP_KEY.search(_STRING_OR_COMMENT.sub("", text)):
        raise InputError(f"{name} has a key that nests deeper than {limits.NESTING}. Remove it.")
    try:
        content = tomllib.loads(text)
    except tomllib.TOMLDecodeError as cause:
        raise InputError(f"{name} is not valid TOML: {cause}. Mend that line.") from cause
    except (RecursionError, ValueError) as cause:
        raise InputError(f"{name} nests too deeply or holds a number too long to read.") from cause
    found = next((content.pop(key) for key in list(content) if key.lower() == "format"), None)
    if type(found) is not int or found < 1:
        raise InputError(f'{name} must start with the line "format = {FORMAT}".')
    if found > FORMAT:
        raise InputError(
            f"{name} has format {found}, and this version reads up to {FORMAT}. Update rct2-designer to open it."
        )
    return found, content


def decode_text(data: bytes, name: str) -> str:
    """UTF-8, or UTF-16 with its byte order mark, as editors on Windows save."""
    try:
        return data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError as cause:
        line = data.count(b"\n", 0, cause.start) + 1
        raise InputError(f"{name} is not UTF-8 text (line {line}). Save it as UTF-8.") from cause


def toml_bytes(content: dict[str, Any]) -> bytes:
    import tomli_w

    text = tomli_w.dumps({"format": FORMAT} | content, multiline_strings=True)
    try:
        return text.encode()
    except UnicodeEncodeError as cause:  # from an argument or a file's name in another encoding
        line = text[text.rfind("\n", 0, cause.start) + 1 :].partition("\n")[0]
        raise InputError(f"Can't store {line}: it is not UTF-8 text. Type or name it anew.") from cause


@contextmanager
def atomic_write(path: Path, *, private: bool = False) -> Iterator[BinaryIO]:
    """A stream whose content replaces `path` only when the block ends without an error."""
    try:
        target = Path(os.path.realpath(path))  # write through a link, and leave it in place
        if target.exists() and not target.is_file():
            raise InputError(f"Can't write {path}: it is a folder or a device. Name a file.")
        draft, descriptor = open_draft(target, 0o600 if private else 0o666)
        try:
            with os.fdopen(descriptor, "w+b") as stream:
                if target.exists() and not private:
                    draft.chmod(target.stat().st_mode & 0o777)
                yield stream
                stream.flush()
                os.fsync(descriptor)
                if sys.platform == "win32":  # which renames no open file
                    stream.close()
                draft.replace(target)
        except BaseException:
            with suppress(OSError):
                draft.unlink()
            raise
    except OSError as cause:
        raise InputError(f"Can't write {path}: {reason_of(cause)}. Choose another place.") from cause


def write_bytes(path: Path, data: bytes, *, private: bool = False) -> None:
    with atomic_write(path, private=private) as stream:
        stream.write(data)


def make_folder(path: Path) -> Path:
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as cause:
        raise InputError(
            f"Can't make the folder {path}: {reason_of(cause)}. Choose another place."
        ) from cause
    return path


def profile_path(folder: Path, name: str) -> Path:
    """Where a profile of that name is to be stored. The name can't leave the folder."""
    if not re.fullmatch(r"\w[\w -]{0,63}", name):
        raise InputError(f'"{name}" can\'t name a profile: use letters, digits, blanks and -.')
    return make_folder(folder) / f"{name}.toml"


def reason_of(cause: Exception) -> str:
    if sys.platform == "win32" and isinstance(cause, OSError) and re.search(r'[*?<>|"]', str(cause.filename)):
        return 'no file matches it, and Windows allows none of * ? < > | " in a name'
    return str(getattr(cause, "strerror", None) or cause).lower()
