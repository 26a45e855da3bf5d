"""What the user edits and saves: facts, coupons with their layouts, barcode and paper."""

import base64
import re
from collections.abc import Iterator, Mapping
from datetime import date
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, PlainSerializer, model_validator

from designer.models.design.brand import NO_BRAND, Brand
from designer.models.design.layout import CleanText, Layout, When
from designer.models.design.page import PageDesign
from designer.models.design.settings import Barcode, FieldText, LongText, Paper, Settings
from designer.models.design.shared import NOTHING_TAKEN, Taken
from designer.models.design.texts.wording import Words
from designer.models.facts.catalogue import Catalogue, OwnFact, catalogue_with, standard_catalogue
from designer.models.facts.values import value_text
from designer.support import limits
from designer.support.errors import InputError, choose
from designer.support.stored_model import Caseless, ReadOnly, Stored

LOGO = "logo"

ANY_DAY = date(2400, 1, 1)  # to check a relative date before the day of issue is known


def flatten(content: Any, prefix: str = "", depth: int = 0) -> Iterator[tuple[str, str]]:
    """Paths and texts from nested tables and arrays, as people write them by hand."""
    if depth > limits.NESTING:
        raise InputError(f"it nests deeper than {limits.NESTING}.")
    is_seats = isinstance(content, list) and prefix.rpartition(".")[2] == "seats"  # one fact, not a list
    if isinstance(content, Mapping | list) and not is_seats:
        for key, value in content.items() if isinstance(content, Mapping) else enumerate(content, 1):
            yield from flatten(value, f"{prefix}.{key}" if prefix else str(key), depth + 1)
    else:
        yield prefix, value_text(content)


def _picture(content: Any) -> Any:
    data = base64.b64decode("".join(content.split()), validate=True) if isinstance(content, str) else content
    if isinstance(data, bytes) and len(data) > limits.LOGO_BYTES:
        raise InputError(f"it is larger than {limits.LOGO_BYTES // limits.MB} MB. Use a smaller picture.")
    return data


Texts = Annotated[
    dict[str, str],
    BeforeValidator(lambda given: dict(flatten(given)) if isinstance(given, Mapping) else given),
]
PictureBytes = Annotated[
    bytes, BeforeValidator(_picture), PlainSerializer(lambda data: base64.encodebytes(data).decode())
]


class Waiver(Stored):
    """Turns a rule's findings into notes, everywhere or for one field or fact."""

    rule: Caseless
    where: str = ""
    reason: Annotated[CleanText, Field(pattern=r"\S")]


class Coupon(Stored):
    when: When = ""
    copies: str = ""  # a count: `members` makes a countermark for everyone but the leader
    continues: Caseless = ""  # a list whose items go on to further coupons when this one is full
    first: Annotated[int, Field(ge=1, le=limits.LIST_ITEMS)] = 1  # the first item of that list to show
    numbered: tuple[Caseless, ...] = ()  # facts whose number goes up by one on each further coupon of these
    facts: Texts = {}  # override the design's; an empty text unsets one
    samples: Texts = {}  # as in the design
    flex: Texts = {}
    reverse: FieldText = ""
    layout: Layout = Layout()


class Spelling(Stored):
    """What a field of an imported ticket printed, where its text gives the same facts in another way."""

    text: str
    printed: str


class Original(Stored):
    """An imported ticket as it came. Whatever differs from it is an edit, which every part must follow."""

    facts: Texts = {}
    flex: Texts = {}
    head_elements: Texts = {}
    spellings: dict[str, Spelling] = {}  # by the field's name


class Design(Stored):
    """A ticket or a set of coupons. It never changes: every edit gives a new design."""

    title: CleanText = ""
    conditions: LongText = ""  # of use, for a page design
    facts: Texts = {}
    samples: Texts = {}  # the template's values; a fact is a sample while it has that text
    flex: Texts = {}  # elements of U_FLEX by path, on top of what the facts give
    own_facts: dict[str, OwnFact] = {}
    settings: Settings = Settings()
    barcode: Barcode = Barcode()
    paper: Paper = Paper()
    page: PageDesign | None = None  # for the paper a4, which without one has the page design classic
    coupon_page: PageDesign | None = None  # frames on the other papers
    waivers: tuple[Waiver, ...] = Field(default=(), alias="waiver")
    coupons: Annotated[tuple[Coupon, ...], Field(min_length=1, max_length=limits.COUPONS)] = Field(
        default=(Coupon(),), alias="coupon"
    )
    original: Original = Original()  # empty unless the design was imported
    wording: dict[Caseless, Words] = {}  # by language; wins over the installed wording
    brand: Brand = NO_BRAND
    taken: Taken = NOTHING_TAKEN
    pictures: dict[str, PictureBytes] = {}  # PNG, JPEG or SVG by name; the issuer's is "logo"

    @property
    def catalogue(self) -> Catalogue:
        return catalogue_with(self.own_facts) if self.own_facts else standard_catalogue()

    @property
    def own_page(self) -> PageDesign | None:
        """The page design that it holds for its paper."""
        return self.page if self.paper.kind == "a4" else self.coupon_page

    @property
    def prints_grid(self) -> bool:
        page = self.page if self.paper.kind == "a4" else None
        return not page or any(frame.kind == "grid" for frame in page.frames)

    @model_validator(mode="after")
    def _check_pages(self) -> Self:
        if self.page and self.page.size == "coupon":
            raise InputError("[page] has the size coupon. Name it [coupon_page], or choose another size.")
        if self.coupon_page and self.coupon_page.size != "coupon":
            raise InputError('[coupon_page] needs size = "coupon". Add that, or name it [page].')
        return self

    @model_validator(mode="after")
    def _check_facts(self) -> Self:
        for name in self.own_facts:
            if not re.fullmatch(r"[a-z][a-z0-9_]*", name):
                raise InputError(f'"{name}" can\'t name a fact: use small letters, digits and _.', where=name)
        owners: tuple[Design | Coupon, ...] = (self, *self.coupons)
        for values in map(vars, owners):
            known = {name: text for name, text in values["samples"].items() if self.catalogue.find(name)}
            for name, texts in (("facts", values["facts"]), ("samples", known)):
                named = checked_facts(texts, self.catalogue)
                if named != values[name]:  # only ever in a model that validation has just made
                    values[name] = ReadOnly(named)
        checked_facts(self.original.facts, self.catalogue)
        for coupon in self.coupons:
            if coupon.continues:
                choose("continues", coupon.continues, self.catalogue.lists)
            for path in (
                *coupon.numbered,
                *coupon.layout.follows,
                *coupon.layout.follows.values(),
                *filter(None, [coupon.copies]),
            ):
                self.catalogue[path]
        return self


def checked_facts(given: Mapping[str, str], catalogue: Catalogue) -> dict[str, str]:
    """The facts under their stored names. An unknown fact or an unreadable value is refused."""
    named: dict[str, str] = {}
    for path, text in given.items():
        fact, text = catalogue[path], text.strip()
        if text:
            fact.parse(text, ANY_DAY)
        if named.setdefault(fact.name, text) != text:
            raise InputError(
                f'{fact.name} is given twice, as "{named[fact.name]}" and as "{text}". Keep one.',
                where=fact.name,
                value=named[fact.name],
            )
    return named
