"""The kind of file that a dialog writes, and that kind's options."""

from collections.abc import Iterable
from pathlib import Path

from designer.print.outputs.contract import SHEET_SIDE, OutputOptions, PrintShop
from designer.print.outputs.printer_profiles import Profile, load_profile, profile_names
from designer.print.outputs.registry import Output
from designer.print.page.press_profile import read_press_profile
from designer.support.errors import InputError
from designer.ui.common.widgets import ask_open, ask_save
from designer.ui.dialogs.parts.form import Form, path_in

_SHOP = "shop"
_OWN = "own"
_SHEETS = {
    "": "One coupon a page",
    "a4": "Several on A4",
    "letter": "Several on Letter",
    "a3": "Several on A3",
    "sra3": "Several on SRA3",
    _OWN: "Several on another size",
}
_FLIPS = {"auto": "The left edge", "long": "The long edge", "short": "The short edge"}


def printers() -> dict[str, Profile | None]:
    """The printer profiles by name, with None for one that can't be read."""
    found: dict[str, Profile | None] = {}
    for name in profile_names():
        try:
            found[name] = load_profile(name)
        except InputError:
            found[name] = None
    return found


def printer_titles(language: str = "") -> dict[str, str]:
    return {
        name: profile.title or name if profile else f"{name} (can't be read)"
        for name, profile in printers().items()
        if not language or not profile or profile.language == language
    }


class SheetForm(Form):
    def __init__(self) -> None:
        super().__init__()
        self._sheet = self.choice("Sheet", _SHEETS)
        self._width = self.measure("Width", 330, *SHEET_SIDE)
        self._height = self.measure("Height", 488, *SHEET_SIDE)
        self._stack = self.check("Cut and stack", hint="Numbers run down through the pile of sheets.")
        self._sheet.currentIndexChanged.connect(self._adapt)
        self._adapt()

    @property
    def sheet(self) -> str:
        is_own = self._sheet.value == _OWN
        return f"{self._width.value():g}x{self._height.value():g}" if is_own else self._sheet.value

    @property
    def cut_and_stack(self) -> bool:
        return bool(self.sheet) and self._stack.isChecked()

    def _adapt(self) -> None:
        self.show_rows(self._sheet.value == _OWN, self._width, self._height)
        self.show_rows(bool(self.sheet), self._stack)


class OutputForm(Form):
    def __init__(self, outputs: Iterable[Output]) -> None:
        super().__init__()
        formats, self._outputs = {}, {}
        for output in outputs:
            formats[output.suffix] = f"{output.title} ({output.suffix})"
            self._outputs[output.suffix] = output
            if output.print_shop:
                formats[_SHOP], self._outputs[_SHOP] = f"PDF for a print shop ({output.suffix})", output
        self._format = self.choice("Format", formats)
        self._dpi = self.number("Resolution", 300, 72, 2400, "dpi")
        self._mono = self.check("Black and white dots", hint="As a thermal printer makes them.")
        self._sheet = self.add(SheetForm())
        self._bleed = self.measure("Bleed", 3, 0, 10)
        self._flip = self.choice("Turns on", _FLIPS, hint="The edge on which duplex turns the sheet.")
        self._marks = self.check("Crop marks", True)
        self._icc = self.path("ICC profile", self._ask_profile, example="Of the press, for PDF/X-4")
        self._printer = self.choice("Printer", {}, hint="Its offsets shift the output.")
        self._format.currentIndexChanged.connect(self._adapt)
        self._adapt()

    @property
    def output(self) -> Output:
        return self._outputs[self._format.value]

    @property
    def suffix(self) -> str:
        return self.output.suffix

    def options(self) -> OutputOptions:
        shop = None
        if self._format.value == _SHOP:
            icc = path_in(self._icc)
            shop = PrintShop(
                self._sheet.sheet,
                self._bleed.value(),
                self._marks.isChecked(),
                self._flip.value,
                self._sheet.cut_and_stack,
                read_press_profile(icc) if icc else None,
            )
        printer = load_profile(self._printer.value) if self._printer.value else None
        return OutputOptions(
            self._dpi.value(), self.output.dots and self._mono.isChecked(), shop, printer=printer
        )

    def ask_path(self, title: str, stem: str) -> Path | None:
        """Ask where to save. None means cancelled, and a wrong suffix is an `InputError`."""
        path = ask_save(self, title, stem + self.suffix, f"{self.output.title} (*{self.suffix})")
        if path and path.suffix.lower() != self.suffix:
            raise InputError(f'"{path.name}" must end in {self.suffix}. For another kind, choose its format.')
        return path

    def _adapt(self) -> None:
        output, for_shop = self.output, self._format.value == _SHOP
        language = "" if for_shop else output.language
        none = {"": "Any"} if output.printer_optional else {}
        self._printer.offer(none | printer_titles(language) if language else {})
        self.show_rows(output.dots, self._dpi, self._mono)
        self.show_rows(for_shop, self._sheet, self._bleed, self._flip, self._marks, self._icc)
        self.show_rows(bool(language), self._printer)

    def _ask_profile(self) -> Path | None:
        return ask_open(self, "Choose the profile of the press", "ICC profiles (*.icc *.icm)")
