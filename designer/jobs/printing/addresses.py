"""Where a printer is: a TCP or serial port, a device or file, or the system's queue. There is no default."""

import re
from contextlib import suppress
from pathlib import Path
from typing import Literal, NamedTuple

from designer.print.outputs.printer_profiles import Profile
from designer.support.errors import InputError
from designer.support.remedies import Remedy

_RAW_PORT = 9100
_FORMS = "Use tcp://HOST:PORT, queue:NAME, serial:PORT, or file:PATH for a device or a file."
_PRINT_FILE = r"\.(atb|zpl|pdf|prn)$"
_DEVICE = (
    r"^(/dev/((usb/)?lp|tty|cu\.|rfcomm)[\w.-]*|(lpt|com)\d+|\\\\[\w.-]+\\[^\\/]+)$"  # or a share of Windows
)
_HOST = r"(?:\[(?P<six>[0-9A-Fa-f:.%\w]+)\]|(?P<host>\w[\w.-]*))"


class Address(NamedTuple):
    kind: Literal["tcp", "queue", "serial", "file"]
    name: str
    port: int = 0

    def __str__(self) -> str:
        if self.kind != "tcp":
            return f"{self.kind}:{self.name}"
        return f"tcp://{f'[{self.name}]' if ':' in self.name else self.name}:{self.port}"


def parse_address(text: str) -> Address:
    """Read a printer's address. HOST:PORT and an unmistakable path need no prefix."""
    if not (text := text.strip()):
        raise InputError(f"The printer has no address. {_FORMS}", remedy=Remedy.GIVE_ADDRESS)
    if found := re.fullmatch(r"queue:(?://)?([^\s/\x00-\x1f-][^\x00-\x1f]*)", text, re.IGNORECASE):
        return Address("queue", found[1])
    if found := re.fullmatch(r"serial:(/dev/[\w./:-]+|com[0-9]{1,3})|(com[0-9]{1,3})", text, re.IGNORECASE):
        return Address("serial", found[1] or found[2])
    if found := re.fullmatch(r"file:(?://(?=/))?([^\x00-\x1f]+)", text, re.IGNORECASE):
        return Address("file", found[1])
    found = re.fullmatch(rf"(?P<scheme>(?:tcp|socket)://)?{_HOST}(?::(?P<port>[0-9]{{1,5}}))?/?", text, re.I)
    if found and (found["scheme"] or found["port"]) and 0 < (port := int(found["port"] or _RAW_PORT)) < 65536:
        return Address("tcp", found["six"] or found["host"], port)
    is_path = re.search(rf"[/\\]|{_PRINT_FILE}", text, re.IGNORECASE)
    if is_path and not re.match(r"\w{2,}:", text) and text.isprintable():
        return Address("file", text)
    raise InputError(f'"{text}" is no printer\'s address. {_FORMS}')


def profile_address(profile: Profile) -> str:
    """The profile's address. A file must be a device or a print file, as the profile may be untrusted."""
    kind, name, _ = parse_address(profile.address)
    if kind != "file" or re.search(f"{_PRINT_FILE}|{_DEVICE}", name, re.IGNORECASE):
        return profile.address
    with suppress(OSError):
        if Path(name).is_char_device():
            return profile.address
    raise InputError(
        f"The profile's address, {name}, is neither a device nor a file that ends with .atb, .zpl, .pdf or .prn.",
        remedy=Remedy.CONFIRM_ADDRESS,
    )
