"""Edits: pure functions from a design to a design."""

import re
from collections.abc import Mapping
from typing import NamedTuple, cast

from designer.models.design.design import Coupon, Design, checked_facts
from designer.models.design.layout import Field, Layout, Shape
from designer.models.design.samples import details_of_replaced, unchanged_samples
from designer.models.design.settings import Barcode, Paper, Settings
from designer.models.edits.dependent_facts import dependent_changes
from designer.models.edits.page_edits import PAGE_OPTIONS, set_page_options
from designer.models.face.typeset import needed_facts
from designer.models.facts.catalogue import Catalogue
from designer.models.facts.values import value_text
from designer.support.errors import InputError, suggest
from designer.support.findings import Finding
from designer.support.identity_cache import by_identity
from designer.support.remedies import Remedy

FLEX = "flex."
_GROUPS: dict[str, type[Barcode | Paper]] = {"barcode": Barcode, "paper": Paper}
_OPTIONS = (
    *Settings.model_fields,
    *(f"{group}.{name}" for group, model in _GROUPS.items() for name in model.model_fields),
    *PAGE_OPTIONS,
)
_ENTRY = re.compile(r"barcode\.(dynamic|head_elements)\.(.+)", re.IGNORECASE)  # one entry of a table
_OPTIONAL_PART = re.compile(r"(?<!\{)\{\?.*?\?\}", re.DOTALL)


class Edit(NamedTuple):
    design: Design
    findings: tuple[Finding, ...]  # what else had to change, or now may be stale


def set_facts(design: Design, changes: Mapping[str, object], coupon: int | None = None) -> Edit:
    """Set facts and `flex.PATH` elements, for the design or for the coupon at an index. An empty text unsets a fact."""
    texts = {path.strip(): value_text(value) for path, value in changes.items()}
    flex = {path[len(FLEX) :]: texts.pop(path) for path in list(texts) if path.lower().startswith(FLEX)}
    facts = checked_facts(texts, design.catalogue)
    own = design if coupon is None else design.coupons[coupon]
    before = design.facts | own.facts
    samples = unchanged_samples(design, None if coupon is None else design.coupons[coupon])
    details = {name for name in details_of_replaced(before, facts, samples) if name in samples} - facts.keys()
    if details:  # a blank in an obligatory field would stop a ticket that could be issued before
        details -= {name for each in design.coupons for name in _obligatory(each.layout, design.catalogue)}
    is_imported_name = "name" not in facts and before.get("name", "") == design.original.facts.get("name")
    if is_imported_name and facts.get("last_name"):  # the import couldn't split it, and the halves replace it
        details.add("name")
    followed = dependent_changes(before, facts, design.catalogue, samples, full_names=design.settings.fit)
    withdrawn = dict.fromkeys(sorted(details), "")
    marks = {
        name: text for name, text in own.samples.items() if name not in facts and name not in followed.facts
    }
    marks |= followed.samples | withdrawn
    findings = tuple(each for each in followed.findings if each.where not in withdrawn)
    facts = own.facts | facts | followed.facts | followed.samples | withdrawn
    # A coupon's empty text hides the design's value, so it stays only where there is one to hide.
    facts = {
        path: text for path, text in facts.items() if text or (own is not design and path in design.facts)
    }
    update = {"facts": facts, "samples": marks, "flex": own.flex | flex}
    if coupon is None:
        return Edit(design.model_copy(update=update), findings)
    return Edit(set_coupon(design, coupon, design.coupons[coupon].model_copy(update=update)), findings)


@by_identity
def _obligatory(layout: Layout, catalogue: Catalogue) -> frozenset[str]:
    """The facts without which an obligatory field would be blank. The halves of a name are not among them."""
    names = frozenset(
        name
        for field in layout.fields
        if field.need == "obligatory" and not (field.otherwise or field.repeat)
        for name in needed_facts((_OPTIONAL_PART.sub("", field.text),), catalogue).paths
    )
    return names | {leader for name, leader in layout.follows.items() if name in names}


def set_options(design: Design, changes: Mapping[str, object]) -> Design:
    """Set leaflet settings by their name, and the others as `barcode.NAME`, `paper.NAME`, `page` or `page.NAME`."""
    groups: dict[str, dict[str, object]] = {}
    of_page: dict[str, str] = {}
    for path, value in changes.items():
        if path.strip().lower() in PAGE_OPTIONS:
            of_page[path.strip().lower()] = value_text(value)
            continue
        if entry := _ENTRY.fullmatch(path.strip()):
            own, name = groups.setdefault("barcode", {}), entry[1].lower()
            entries = {
                **cast("dict[str, str]", own.get(name, getattr(design.barcode, name))),
                entry[2]: value_text(value),
            }
            own[name] = {key: text for key, text in entries.items() if text}
            continue
        spelt = path.strip().lower().replace("-", "_")
        group, _, name = (f"{spelt}.kind" if spelt in _GROUPS else spelt).rpartition(".")
        if (f"{group}.{name}" if group else name) not in _OPTIONS:
            if design.catalogue.find(path):
                raise InputError(f'There is no setting "{path}".', remedy=Remedy.SET_FACT)
            hint = suggest(path, _OPTIONS) or f" Use one of {', '.join(_OPTIONS)}."
            raise InputError(f'There is no setting "{path}".{hint}', where=path)
        groups.setdefault(group or "settings", {})[name] = value
    paged = set_page_options(design, of_page) if of_page else design
    changed = paged.model_copy(
        update={group: getattr(paged, group).changed(**new) for group, new in groups.items()}
    )
    if of_page and (changed.paper.kind == "a4") != (paged.paper.kind == "a4"):
        suited = "a4" if paged.paper.kind == "a4" else "compact or coupon"
        raise InputError(
            f"This page design is for the paper {suited}, not {changed.paper.kind}. Leave the paper out.",
            where="paper.kind",
        )
    return changed


def set_coupon(design: Design, index: int, coupon: Coupon) -> Design:
    return design.model_copy(
        update={"coupons": (*design.coupons[:index], coupon, *design.coupons[index + 1 :])}
    )


def set_elements(design: Design, coupon: int, changes: Mapping[str, Field | Shape | None]) -> Design:
    """Replace fields and shapes by name. A new name adds one, and None removes one."""
    own = design.coupons[coupon]
    elements = ({element.name: element for element in own.layout.elements} | dict(changes)).values()
    layout = own.layout.changed(
        fields=tuple(each for each in elements if isinstance(each, Field)),
        shapes=tuple(each for each in elements if isinstance(each, Shape)),
    )
    return set_coupon(design, coupon, own.model_copy(update={"layout": layout}))


def remove_item(design: Design, name: str, item: int) -> Design:
    """Take an item out of a list. Those after it move up."""

    def without(texts: Mapping[str, str]) -> dict[str, str]:
        kept = {}
        for path, text in texts.items():
            fact = design.catalogue[path]
            if fact.list != name or fact.item < item:
                kept[path] = text
            elif fact.item > item:
                kept[design.catalogue.moved_up(fact, 1)] = text
        return kept

    return design.model_copy(update={"facts": without(design.facts), "samples": without(design.samples)})
