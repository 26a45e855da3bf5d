"""The versions of FCB, and the names under which each container knows them."""

from dataclasses import dataclass

from designer.barcode.asn1.schema import Type, load
from designer.support.errors import choose


@dataclass(frozen=True, slots=True)
class Version:
    name: str
    labels: tuple[str, ...]  # as the version of a U_FLEX record; the first is the one written
    data_formats: tuple[str, ...]  # in DOSIPAS; likewise

    @property
    def schema(self) -> Type:
        return load(f"fcb-{self.name}")


VERSIONS = (
    Version("3", ("03",), ("FCB3",)),
    Version("2", ("02",), ("FCB2",)),
    # UIC's register says FCB13, but the readers in use know only FCB1.
    Version("1.3", ("13", "01"), ("FCB1", "FCB13")),
)
NEWEST = VERSIONS[0]


def version(name: str) -> Version:
    by_name = {known.name: known for known in VERSIONS}
    return by_name[choose("The FCB version", name, by_name)]


def labelled(label: str) -> Version | None:
    """The version that a U_FLEX record or a DOSIPAS data block claims."""
    return next((known for known in VERSIONS if label in known.labels + known.data_formats), None)
