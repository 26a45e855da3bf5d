"""A dialog for the common settings of a printer's profile. The others are edited in its file."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from designer.jobs.printing.addresses import parse_address
from designer.print.outputs.printer_profiles import load_profile, profile_file, save_profile
from designer.support.data_folders import home
from designer.ui.dialogs.parts.dialog import Dialog

_FEEDS = {"short-edge": "Short edge first, as labels do", "long-edge": "Long edge first"}
_FLOWS = {"none": "None", "xon-xoff": "XON/XOFF", "rts-cts": "RTS/CTS"}
_FRAMES = {
    f"{bits} {parity} {stop}": f"{bits}-{parity[0].upper()}-{stop}"
    for bits in (8, 7)
    for parity in ("none", "even", "odd")
    for stop in (1, 2)
}


class ProfileDialog(Dialog):
    def __init__(self, parent: QWidget, name: str, address: str, saved: Callable[[str], object]) -> None:
        self._profile = profile = load_profile(name)
        super().__init__(parent, "Set up a printer")
        form, self._saved = self.form, saved
        is_own = name.lower().endswith(".toml") or profile_file(name).parent == home("printers")
        self._name = form.text(
            "Name", name if is_own else f"My {name}", hint="A new name makes a new profile."
        )
        self._own_name = name if is_own else ""
        self._address = form.text(
            "Address", address or profile.address, "tcp://HOST:PORT, queue:NAME, serial:PORT or file:PATH"
        )
        self._dpi = form.number("Resolution", profile.dpi, 150, 1200, "dpi")
        self._right = form.measure("Shift right", profile.offset_x, -50, 50)
        self._down = form.measure("Shift down", profile.offset_y, -50, 50)
        self._timeout = form.measure("Time-out", profile.timeout, 0.1, 600, "s")
        self._duplex = form.check("Prints both sides", profile.duplex)
        self._feed = form.choice("A coupon feeds", _FEEDS, profile.queue.feed)
        form.show_rows(profile.language == "pdf", self._duplex, self._feed)
        serial = profile.serial
        heading = form.heading("Serial port")
        self._baud = form.number("Speed", serial.baud, 300, 4_000_000, "baud")
        frame = f"{serial.data_bits} {serial.parity} {serial.stop_bits}"
        self._frame = form.choice("Bits and parity", _FRAMES, frame)
        self._flow = form.choice("Flow control", _FLOWS, serial.flow)
        form.show_rows(profile.language != "pdf", heading, self._baud, self._frame, self._flow)
        form.hint(f"Fonts, code page and limits are set in the profile's file, in {home('printers')}.")
        self.add_button("Save", self._save, primary=True)

    def _save(self) -> None:
        name, address = self._name.text().strip(), self._address.text().strip()
        data_bits, parity, stop_bits = self._frame.value.split()
        serial = {"baud": self._baud.value(), "flow": self._flow.value, "parity": parity}
        profile = self._profile.changed(
            serial=serial | {"data_bits": int(data_bits), "stop_bits": int(stop_bits)},
            queue=self._profile.queue.changed(feed=self._feed.value),
            title=self._profile.title if name == self._own_name else "",
            address=address and str(parse_address(address)),
            dpi=self._dpi.value(),
            offset_x=self._right.value(),
            offset_y=self._down.value(),
            timeout=self._timeout.value(),
            duplex=self._duplex.isChecked(),
        )

        def save() -> None:
            if (name, profile) != (self._own_name, self._profile):
                save_profile(profile, name)
            self.accept()
            self._saved(name)

        self.replacing([] if name == self._own_name else [home("printers", f"{name}.toml")], save)
