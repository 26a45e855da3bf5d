"""Connections to a printer: a TCP port, a serial port, a device or file, or the system's queue."""

import sys

from designer.jobs.printing.addresses import Address
from designer.jobs.printing.links.contract import Connection, PrinterError, Stream, reason_of
from designer.jobs.printing.links.direct import AtbConnection, DirectConnection, ZplConnection
from designer.jobs.printing.links.queue import QueueConnection
from designer.jobs.printing.links.streams import File, SerialPort, Tcp
from designer.print.outputs.printer_profiles import Profile
from designer.print.page.display_list import Page

if sys.platform == "win32":
    from designer.jobs.printing.links.windows_spooler import WindowsSpooler as SystemSpooler
    from designer.jobs.printing.links.windows_spooler import queues
else:
    from designer.jobs.printing.links.cups import Cups as SystemSpooler
    from designer.jobs.printing.links.cups import queues

__all__ = ["Connection", "PrinterError", "connect", "queues"]

_DIRECT = {"atb": AtbConnection, "zpl": ZplConnection, "pdf": DirectConnection}


def connect(address: Address, profile: Profile, page: Page) -> Connection:
    """A print queue takes its paper size from `page`."""
    try:
        if address.kind == "queue":
            return QueueConnection(SystemSpooler(address.name, profile, page), address.name, profile)
        return _DIRECT[profile.language](_stream(address, profile), profile)
    except (OSError, UnicodeError) as cause:
        raise PrinterError(
            f"Can't reach {address}: {reason_of(cause)}. Check the address, and that the printer is on."
        ) from cause


def _stream(address: Address, profile: Profile) -> Stream:
    if address.kind == "tcp":
        return Tcp(address, profile.timeout)
    return SerialPort(address, profile) if address.kind == "serial" else File(address, profile)
