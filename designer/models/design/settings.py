"""The choices that a design makes: the leaflet's variants, its barcode and its paper."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from designer.models.design.grid import COLUMNS, ROWS, Range
from designer.models.design.texts.placeholders import checked_text, parse_text
from designer.support import limits
from designer.support.stored_model import Stored
from designer.support.text import clean


def _long_text(text: str) -> str:
    parse_text(text := clean(text, limits.FRAME_CHARACTERS))
    return text


FieldText = Annotated[str, AfterValidator(checked_text)]
LongText = Annotated[str, AfterValidator(_long_text)]  # may run over pages
BarcodeKind = Literal["tlb+fcb", "tlb", "fcb", "dosipas", "ssb", "ssb2", "elb", "vdv", "none"]


PAPERS = {"compact": "Compact", "coupon": "RCT2 coupon", "a4": "A4 home print"}


class Settings(Stored):
    """What UIC 918-2 leaves to the issuer. A field's `when` can test each by its name."""

    field8: Literal["1", "2"] = Field(default="1", title="Field 8 version", description="918-2 2.1.8, 2.1.9")
    field5: Literal["1", "2"] = Field(default="1", title="Field 5 version", description="918-2 2.3.1")
    price_style: Literal["filled", "tied"] = Field(
        default="filled", title="Price style", description="918-2 2.1.7"
    )
    euro_line: bool = Field(default=False, title="Price in euros too", description="918-2 2.1.7")
    decimal_mark: Literal[".", ",", "auto"] = Field(default=".", title="Decimal mark")
    date_style: Literal["DD.MM", "DD/MM"] = Field(default="DD.MM", title="Dates", description="918-2 2.2.1")
    year_style: Literal["YYYY", "YY"] = Field(default="YYYY", title="Years", description="918-2 2.3.1")
    time_style: Literal["hh:mm", "hh.mm"] = Field(default="hh:mm", title="Times", description="918-2 2.2.1")
    issue_style: Literal["separated", "plain"] = Field(
        default="separated", title="Date and time of issue", description="918-2 2.1.8"
    )
    count_style: Literal["01", "*1"] = Field(default="01", title="Counts", description="918-2 2.2.1")
    void: Literal["*", "x"] = Field(default="*", title="Invalidate with", description="918-2 2.1.7, 2.2.1")
    labels: Literal["words", "pictograms"] = Field(default="words", title="Labels", description="918-2 2.1.3")
    name_order: Literal["surname-first", "surname-last"] = Field(
        default="surname-first", title="Names", description="918-2 2.2.1"
    )
    capitals: bool = Field(default=True, title="Facts in capitals")
    fit: bool = Field(default=False, title="Shorten to fit", description="918-2 2.1.5")
    agency: bool = Field(default=False, title="Issued by an agency (AG)", description="918-2 2.1.4")
    stock: Literal["blank", "preprinted"] = Field(default="blank", title="Stock", description="918-2 1.2.2")
    cit_paper: bool = Field(default=False, title="On CIT paper", description="B.12 10.7")
    # UIC's library drops a last field of one character. "long-last" ends the record with a longer one.
    tlay_order: Literal["layout", "long-last"] = Field(
        default="layout", title="Order in U_TLAY", description="B.12 10.4.1"
    )

    @property
    def grid(self) -> Range:
        """Version 2 of field 8 adds a row S (918-2 2.1.9)."""
        return Range(0, 0, ROWS + (self.field8 == "2"), COLUMNS)


class CarrierRecord(Stored):
    """A record of a carrier's own in #UT (B.12 10.5), as text with placeholders or as hex."""

    id: str
    version: str = "01"
    text: FieldText = ""
    hex: str = ""


class Barcode(Stored):
    """An empty `symbol` or `key` stands for the one that suits the kind."""

    kind: BarcodeKind = "tlb+fcb"
    header: Literal["2", "1"] = "2"
    fcb_version: Literal["3", "2", "1.3"] = "3"
    fcb_dialect: Literal["standard", "uic-library"] = "standard"  # the library departs from the schemas
    dosipas_version: Literal["2", "1"] = "2"  # the frame U2 or U1
    # Fills an SSB's unset open text with X. Blanks are zero bits, which cost an Aztec symbol its 23 % (B.12 7.1.1).
    ssb_filler: bool = False
    # How much U_FLEX holds: names or codes alone (B.12 11.2.1, 11.2.2), or a reference (11.2.3).
    use_case: Literal["everything", "names", "codes", "reference"] = "everything"
    symbol: Literal["", "aztec", "pdf417", "qr"] = ""
    layers: Annotated[int, Field(ge=0, le=32)] = 0  # of an Aztec symbol; 0 takes B.12's size
    key: str = ""
    provider: str = ""  # the security provider, where it isn't the issuer
    records: tuple[CarrierRecord, ...] = Field(default=(), alias="record")
    level2: bool = False  # a DOSIPAS with the second seal
    dynamic: dict[str, str] = {}  # its dynamic content, by path
    # An imported ticket may lack U_HEAD, name another layout standard, and bring its whole U_FLEX.
    head: bool = True
    # Text that replaces what the facts give to U_HEAD.
    head_elements: dict[Literal["ticket_key", "time", "language", "second_language"], str] = {}
    layout_standard: str = "RCT2"
    derive_flex: bool = True


class Paper(Stored):
    kind: Literal["compact", "coupon", "a4"] = "compact"
    outlines: bool = True
    background: bool = False  # a plain test pattern; the CIT's is never imitated
    duplex: bool = True  # the printer can print the reverse
    symbol_size: Annotated[float, Field(ge=0, le=150)] = 0.0  # mm; 0 takes B.12's size
    symbol_side: Literal["auto", "front", "reverse"] = "auto"
    # In mm from the paper's edges; 0 takes the paper's own.
    symbol_left: Annotated[float, Field(ge=0, le=300)] = 0.0
    symbol_top: Annotated[float, Field(ge=0, le=300)] = 0.0
    grid_left: Annotated[float, Field(ge=0, le=300)] = 0.0
    grid_top: Annotated[float, Field(ge=0, le=300)] = 0.0
    pitch: Annotated[float, Field(ge=0, le=4)] = 0.0  # the width of a column
