"""The form for a printer and its address. There is no default address."""

from pathlib import Path

from designer.jobs import printing
from designer.jobs.printing.addresses import Address, parse_address
from designer.print.outputs.printer_profiles import Profile, load_profile
from designer.support.errors import InputError
from designer.ui.common.preferences import preferences
from designer.ui.common.tasks import run_task
from designer.ui.common.widgets import ask_save, reporting, tool_button
from designer.ui.dialogs.parts.form import Form, path_in
from designer.ui.dialogs.parts.outputs import printer_titles, printers
from designer.ui.dialogs.printing.profile import ProfileDialog


class DestinationForm(Form):
    def __init__(self) -> None:
        super().__init__()
        self._queues: list[str] = []
        self._known = ""  # where a job went before
        setting_up = tool_button("tune-variant", "Set up this printer", self._set_up)
        remembered = str(preferences().value("printer", ""))
        self._printer = self.choice("Printer", printer_titles(), remembered, setting_up)
        self._way = self.choice("Send to", {})
        self._host = self.text(
            "Address", example="HOST or HOST:PORT", hint="A raw TCP port: 9100 unless given."
        )
        self._file = self.path("File", self._ask_file, example="e.g. /dev/usb/lp0")
        self._port = self.text(
            "Port", example="COM3 or /dev/ttyUSB0", hint="Its speed is in the printer's set-up."
        )
        self._printer.currentIndexChanged.connect(lambda: self.choose(self.name))
        self._way.currentIndexChanged.connect(self._adapt)
        self.choose(self.name)
        run_task(self, "", lambda _: printing.queues(), self._offer_queues)

    @property
    def name(self) -> str:
        return self._printer.value

    def profile(self) -> Profile:
        return load_profile(self.name)

    def choose(self, name: str, address: str = "") -> None:
        """Reload the profiles and select one, by its name or by its file."""
        titles = printer_titles()
        self._printer.offer(titles if name in titles else titles | {name: Path(name).name})
        self._printer.choose(name)
        profile = printers().get(name)
        self._known = address or (profile.address if profile else "")
        self._offer_queues(self._queues)
        self._way.choose(self._known or self._way.value)
        self._adapt()

    def address(self) -> Address:
        if not (typed := self._typed_address()):
            box, wanted = {
                "tcp": (self._host, "the printer's address"),
                "file": (self._file, "the file or device to print to"),
                "serial": (self._port, "the serial port"),
            }[self._way.value]
            box.setFocus()
            raise InputError(f"Enter {wanted}.")
        preferences().setValue("printer", self.name)
        return parse_address(typed)

    def _typed_address(self) -> str:
        """Empty while the chosen way's box is."""
        host, file, port = self._host.text().strip(), path_in(self._file), self._port.text().strip()
        typed = {
            "tcp": host and (host if "://" in host else f"tcp://{host}"),
            "file": f"file:{file}" if file else "",
            "serial": port and f"serial:{port}",
        }
        return typed.get(self._way.value, self._way.value)

    def _offer_queues(self, queues: list[str]) -> None:
        self._queues = queues
        known = {self._known: self._known} if self._known else {}
        typed = {"tcp": "A network printer", "serial": "A serial port", "file": "A file or device"}
        self._way.offer(known | typed | {f"queue:{name}": f"System queue {name}" for name in queues})

    def _adapt(self) -> None:
        self.show_rows(self._way.value == "tcp", self._host)
        self.show_rows(self._way.value == "file", self._file)
        self.show_rows(self._way.value == "serial", self._port)

    def _ask_file(self) -> Path | None:
        profile = printers().get(self.name)
        suffix = profile.language if profile else "prn"
        return ask_save(self, "Print to a file", f"coupons.{suffix}", "All files (*)", adds=True)

    def _set_up(self) -> None:
        def saved(name: str) -> None:
            self.choose(name)
            self.changed.emit()

        with reporting(self):
            ProfileDialog(self, self.name, self._typed_address(), saved).open()
