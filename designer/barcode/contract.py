"""What every barcode format takes and gives: `write(order) -> Written`, `read(payload, ring) -> Reading | None`."""

from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from designer.barcode.keys.key import Key
from designer.barcode.keys.store import KeyStore
from designer.models.design.grid import Range
from designer.models.design.settings import Barcode
from designer.models.face.face import Face
from designer.models.facts.moments import Moment
from designer.support.findings import Finding

Signature = Literal["valid", "invalid", "unknown-key", "unsigned"]


@dataclass(frozen=True, slots=True)
class Order:
    """One coupon to be written. `keys` has the key that `barcode.key` names, or the kind's test key."""

    face: Face
    barcode: Barcode
    keys: KeyStore
    specimen: bool = True  # the barcode's flag


@dataclass(frozen=True, slots=True)
class Record:
    id: str
    version: str
    data: bytes  # without the record's header


@dataclass(frozen=True, slots=True)
class Written:
    """What the facts can't give is an error among the findings; the payload is empty if nothing could be made."""

    payload: bytes
    findings: tuple[Finding, ...] = ()
    key: Key | None = None
    records: tuple[Record, ...] = ()
    flex: dict[str, Any] | None = None  # with the overrides applied
    flex_dialect: str = "standard"


class LayoutField(NamedTuple):
    """A field of U_TLAY."""

    at: Range
    style: int
    text: str


@dataclass(slots=True)
class Reading:
    """All that could be read from a payload. Damage is an error among the findings, and a tolerated quirk a warning."""

    kind: str  # ut, dosipas, ssb, ssb2, elb, vdv, tlay or fcb
    payload: bytes
    version: str = ""
    provider: str = ""
    key_id: str = ""
    signature: Signature = "unsigned"
    key: Key | None = None  # the one that the seal was checked with
    specimen: bool = False
    facts: dict[str, str] = field(default_factory=dict)  # under the catalogue's names, as `--set` takes them
    valid_from: Moment | None = None
    valid_until: Moment | None = None
    records: list[Record] = field(default_factory=list)
    layout_standard: str = ""
    layout: list[LayoutField] = field(default_factory=list)
    flex: dict[str, Any] | None = None  # ASN.1 names; a CHOICE is a one-key dictionary; octets are hex
    is_flex_partial: bool = False  # only what came before its damage
    flex_version: str = ""  # 1.3, 2 or 3
    flex_dialect: str = "standard"  # or "uic-library"; "either" where both read it, and the schema won
    details: dict[str, Any] = field(default_factory=dict)  # the format's own fields, fit for JSON
    findings: list[Finding] = field(default_factory=list)
