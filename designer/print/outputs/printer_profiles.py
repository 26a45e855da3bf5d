"""Printer profiles: what differs from one printer to the next, as TOML files."""

import codecs
import re
from functools import cache
from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from designer.models.design.layout import CleanText
from designer.print.page.printed import Printed
from designer.print.paper.papers import one_sided
from designer.print.paper.symbol_placement import USE_COMPACT
from designer.support.data_folders import home, shipped
from designer.support.errors import InputError, suggest
from designer.support.findings import Finding, error
from designer.support.storage import profile_path, toml_bytes, write_bytes
from designer.support.stored_model import Stored

PrinterLanguage = Literal["atb", "zpl", "pdf"]
_ASCII = bytes(range(128))
_WIDEST = 110  # mm across the head of a ticket or label printer


def _code_page(name: str) -> str:
    """Check that the code page leaves ASCII unchanged, as commands and framing need."""
    try:
        if _ASCII.decode().encode(name) == _ASCII and re.match(
            r"ascii|cp|iso8859|koi8|mac-|utf-8$", codecs.lookup(name).name
        ):
            widest = len("あ中한".encode(name, "replace"))
            if widest == 3 or codecs.lookup(name).name == "utf-8":
                return name
    except (LookupError, ValueError):
        pass
    raise InputError(f'"{name}" is no code page that extends ASCII. Use one such as cp1252, cp850 or cp866.')


def _matching(pattern: str, wanted: str) -> AfterValidator:
    def check(text: str) -> str:
        if not re.fullmatch(pattern, text):
            raise InputError(f'it can\'t be "{text}": use {wanted}.')
        return text

    return AfterValidator(check)


_Font = Annotated[str, _matching("[A-Z]?", "one capital letter, or nothing")]
_Marker = Annotated[str, _matching(r"[!-/:->@\[-`{-~]", "one ASCII sign other than ?")]
_Offset = Annotated[float, Field(ge=-50, le=50)]


class Fonts(Stored):
    """The printer's letter for each font. An empty `normal` is its default font; another empty one is lacking."""

    normal: _Font = ""
    bold: _Font = ""
    italic: _Font = ""
    small: _Font = "L"
    small_bold: _Font = ""


class Atb(Stored):
    text: Literal["fonts", "graphics"] = "fonts"
    artwork: bool = True  # outlines, pictograms and logos
    stripe: bool = True
    thermal: bool = True  # the kind of paper, for the stripe's element 241
    native_pdf417: bool = True
    barcode_suffix: Annotated[str, _matching("[0-9]{2}", "two digits")] = "51"
    code_page: Annotated[str, AfterValidator(_code_page)] = "cp1252"
    framing: Literal["stx-etx", "line"] = "stx-etx"
    replies: bool = True
    separator: _Marker = "#"
    logo_marker: _Marker = "@"
    colour_marker: _Marker = ";"
    fonts: Fonts = Fonts()
    small_cpi: Annotated[float, Field(ge=10, le=30)] = 17
    logo_corner: Literal["top", "bottom"] = "top"  # the left corner of a logo that lies in its cell's
    invert_logos: bool = False
    max_elements: Annotated[int, Field(ge=2, le=255)] = 84  # as in the largest public table
    max_logos: Annotated[int, Field(ge=0, le=99)] = 99
    max_logo_bytes: Annotated[int, Field(ge=1000, le=4999)] = 4999  # four digits count its hex digits

    @property
    def markers(self) -> str:
        return self.separator + self.logo_marker + self.colour_marker

    @model_validator(mode="after")
    def _check_markers(self) -> Self:
        if len(set(self.markers)) < 3:
            raise InputError("separator, logo_marker and colour_marker must be three different signs.")
        return self


class Zpl(Stored):
    rotation: Literal["90", "270", "0", "180"] = "90"  # clockwise; a coupon feeds short edge first
    compression: Literal["z64", "none"] = "z64"
    head_width: Annotated[float, Field(ge=10, le=300)] = 104  # mm
    status: bool = True  # ask with ~HS whether each label is out


class Serial(Stored):
    """The settings of a serial port, which must be those of the printer."""

    baud: Annotated[int, Field(ge=300, le=4_000_000)] = 9600
    data_bits: Annotated[int, Field(ge=7, le=8)] = 8
    parity: Literal["none", "even", "odd"] = "none"
    stop_bits: Annotated[int, Field(ge=1, le=2)] = 1
    flow: Literal["none", "xon-xoff", "rts-cts"] = "xon-xoff"

    def seconds(self, size: float) -> float:
        """How long so many bytes take on the line."""
        return size * (1 + self.data_bits + (self.parity != "none") + self.stop_bits) / self.baud


class Queue(Stored):
    feed: Literal["short-edge", "long-edge"] = "short-edge"  # of a page that is wider than high
    media: Annotated[str, _matching(r"[\w.-]*", "the driver's name of a paper size")] = ""
    options: tuple[Annotated[str, _matching(r"\w[\w-]*(=[\w.,-]+)?", "NAME=VALUE")], ...] = ()

    def paper(self, width: float, height: float) -> tuple[float, float]:
        """A page's size as the driver takes it. A label printer's head is narrower than a coupon is long."""
        return (height, width) if width > height and self.feed == "short-edge" else (width, height)


class Profile(Stored):
    title: CleanText = ""
    language: PrinterLanguage
    address: CleanText = ""
    dpi: Annotated[int, Field(ge=150, le=1200)] = 203
    offset_x: _Offset = 0  # mm to the right
    offset_y: _Offset = 0  # mm down
    duplex: bool = False
    timeout: Annotated[float, Field(gt=0, le=600)] = 20  # seconds
    atb: Atb = Atb()
    zpl: Zpl = Zpl()
    serial: Serial = Serial()
    queue: Queue = Queue()

    @model_validator(mode="after")
    def _check_duplex(self) -> Self:
        if self.duplex and self.language != "pdf":
            raise InputError(f"duplex takes the language pdf: {self.language.upper()} prints one side.")
        return self

    def objections(self, printed: Printed) -> list[Finding]:
        """Why this printer can't take the coupon's paper."""
        findings = []
        if len(printed.pages) > 1 and not self.duplex:
            findings.append(one_sided(any(printed.pages[1].barcodes)))
        page = printed.pages[0]
        if self.language == "zpl":
            across, room = page.height if int(self.zpl.rotation) % 180 else page.width, self.zpl.head_width
        else:
            across, room = page.height, _WIDEST
        if self.language != "pdf" and across > room:
            message = (
                f"The paper is {across:g} mm across, too wide for this {self.language.upper()} printer."
                " Choose the paper compact or coupon, or print a PDF."
            )
            findings.append(error("printer-paper", message, where="paper", fix=USE_COMPACT))
        return findings


@cache
def generic(language: PrinterLanguage) -> Profile:
    return Profile.read(shipped("resources", "printers", f"{language}.toml"))


def profile_for_language(language: PrinterLanguage, profile: Profile | None) -> Profile:
    """The profile for an output in that language: the one given, or else the generic one."""
    if profile and profile.language != language:
        raise InputError(
            f"The printer's language is {profile.language}, and a .{language} file takes {language}."
            f" Choose another profile, or end the file's name with .{profile.language}."
        )
    return profile or generic(language)


def profile_files() -> dict[str, Path]:
    """By name. The user's own profile takes the place of a shipped one."""
    folders = shipped("resources", "printers"), home("printers")
    return dict(sorted({path.stem: path for folder in folders for path in folder.glob("*.toml")}.items()))


def profile_names() -> list[str]:
    return list(profile_files())


def profile_file(name: str) -> Path:
    """`name` is a profile's name, or the path of a .toml file."""
    if name.lower().endswith(".toml"):
        return Path(name)
    files = profile_files()
    if found := files.get(name) or files.get(name.lower()):
        return found
    hint = suggest(name, files) or f" Use one of {', '.join(files)}, or a .toml file."
    raise InputError(f'There is no printer profile "{name}".{hint}')


def load_profile(name: str) -> Profile:
    return Profile.read(profile_file(name))


def save_profile(profile: Profile, name: str) -> Path:
    """Among the user's profiles, or as the .toml file that `name` is."""
    path = Path(name) if name.lower().endswith(".toml") else profile_path(home("printers"), name)
    # Defaults are written too, so that the file shows what can be changed.
    unused = {"atb": {"zpl", "queue"}, "zpl": {"atb", "queue"}, "pdf": {"atb", "zpl", "serial"}}[
        profile.language
    ]
    content = profile.model_dump()
    kept = content.keys() - unused | profile.model_dump(exclude_defaults=True).keys()
    write_bytes(path, toml_bytes({key: value for key, value in content.items() if key in kept}))
    return path
