"""What a design has changed for itself, and how that goes to its other coupons or into an issuer profile."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from designer.models.design.design import LOGO, Design
from designer.models.design.layout import Field
from designer.models.design.page import Frame
from designer.models.design.shared import Part, SharedElements, stated
from designer.models.family.origins import PAGES, bare, page_of, taken_page, unchanged, usual_page
from designer.models.family.values import CHOICE, Key, described, differing, value_at, values_of
from designer.models.library.issuer_profiles import (
    PROFILE_FACTS,
    IssuerProfile,
    pictures_for,
    reasons_in,
    with_reasons,
)

_ATTRIBUTE_OF_FACT = {fact: name for name, fact in PROFILE_FACTS.items()}
_ISSUERS_FACTS = ("issuer_name", "issuer")


class OwnChange(NamedTuple):
    key: Key
    before: str  # as the template and the profile have it
    after: str
    value: Any
    part: Part | None = None  # the element or frame, which may be gone from the design


def own_changes(design: Design, coupon: int) -> list[OwnChange]:
    """Those of the design as a whole, and of one coupon. A ticket's facts and settings are not shared."""
    was, own = values_of(unchanged(design, design.taken), design.taken), values_of(design)
    for key, part in list(was.items()):
        if key.kind in ("element", "frame") and part == bare(part):
            del was[key]
    changes, repaged = [], set()
    for key in differing(was, own):
        value, whole = value_at(own, key), key._replace(attribute="")
        if key.kind == "page":
            repaged.add(key.owner)
        elif _can_be_shared(key, value, coupon):
            texts = (described(key, each, design.brand.fonts) for each in (value_at(was, key), value))
            changes.append(OwnChange(key, next(texts), next(texts), value, own.get(whole) or was.get(whole)))
    for slot in PAGES:
        page, usual = page_of(design, slot), taken_page(design.taken, slot) or usual_page(slot)
        if slot in repaged or page.id != usual.id:
            after = f"{page.id}, as it is here".removeprefix(", ")
            changes.append(OwnChange(Key("page", CHOICE, slot), usual.id or "none", after, page))
    return changes


def to_all_coupons(design: Design, changes: Iterable[OwnChange]) -> Design:
    shared = SharedElements.checked(_with_elements(SharedElements(), changes))
    coupons = (each.model_copy(update={"layout": shared.on_layout(each.layout)}) for each in design.coupons)
    return design.model_copy(update={"coupons": tuple(coupons)})


def taken_profile(design: Design) -> IssuerProfile:
    """What the design took, as the start of a new profile. It has the design's own fonts and pictures."""
    taken = design.taken
    facts = {name: text for name, text in taken.facts.items() if name not in _ATTRIBUTE_OF_FACT}
    pictures = {name: data for name, data in design.pictures.items() if name in taken.pictures}
    return IssuerProfile.checked(
        taken.elements
        | {name: taken.facts.get(fact, "") for name, fact in PROFILE_FACTS.items()}
        | {"facts": facts, "settings": taken.options, "colours": taken.colours, "wording": taken.wording}
        | {"logo": pictures.pop(LOGO, b""), "pictures": pictures, "page": taken.page or ""}
        | {"waivers": with_reasons((), reasons_in(taken))}
        | ({"fonts": design.brand.fonts} if taken.fonts else {})
    )


def into_profile(design: Design, profile: IssuerProfile, changes: Iterable[OwnChange]) -> IssuerProfile:
    """A picture that a shared element or page shows comes with it."""
    changes, new = list(changes), dict[str, Any]()
    colours, pictures = dict[str, Any](profile.colours), dict(profile.pictures)
    wording = {language: dict(words) for language, words in profile.wording.items()}
    for key, _, _, value, _ in changes:
        if key.kind == "fact":
            new[_ATTRIBUTE_OF_FACT[key.name]] = value
        elif key.kind == "colour":
            colours[key.name] = value
        elif key.kind == "fonts":
            new["fonts"] = design.brand.fonts
        elif key == Key("picture", LOGO):
            new["logo"] = design.pictures.get(LOGO, b"")
        elif key.kind == "picture":
            pictures[key.name] = design.pictures.get(key.name, b"")
        elif key.kind == "word":
            wording.setdefault(str(key.owner), {})[key.name] = value
        elif key.kind == "page":
            new["page"] = value
        elif key.kind == "waiver":
            new["waivers"] = with_reasons(
                new.get("waivers", profile.waivers), {(key.name, str(key.owner)): value}
            )
    changed = profile.changed(
        **new,
        **_with_elements(profile, changes),
        colours=_filled(colours),
        wording=_filled({language: _filled(words) for language, words in wording.items()}),
    )
    return changed.changed(pictures=pictures_for(changed, design) | _filled(pictures))


def _can_be_shared(key: Key, value: Any, coupon: int) -> bool:
    if key.kind == "fact":
        return key.name in _ISSUERS_FACTS and bool(value)
    return key.kind != "option" and (key.kind != "element" or key.owner == coupon)


def _filled(table: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in table.items() if value}


def _with_elements(shared: SharedElements, changes: Iterable[OwnChange]) -> dict[str, list[dict[str, Any]]]:
    groups = {name: [each.model_dump() for each in group] for name, group in shared.elements.items()}
    for key, _, _, value, part in changes:
        if not isinstance(part, Part):
            continue
        entries = groups[_group(key, part)]
        earlier = next((each for each in entries if each["name"] == key.name and "only" not in each), None)
        was_added = any(each.name == key.name and each.adds for each in shared.elements[_group(key, part)])
        if earlier:
            entries.remove(earlier)
        if key.attribute:  # a new place and a new text must not make it an addition
            entry = {name: each for name, each in (earlier or {}).items() if name != "remove"}
            entries.append(entry | {"name": key.name, "add": was_added} | value)
        elif value:
            usual = bare(part)
            names = [name for name, each in part if each != getattr(usual, name) or name == "at"]
            entries.append({"name": key.name, "add": True} | stated(part, names))
        elif not was_added:
            entries.append({"name": key.name, "remove": True})
    return groups


def _group(key: Key, part: Part) -> str:
    if isinstance(part, Frame):
        return "frames" if key.owner == "page" else "coupon_frames"
    return "fields" if isinstance(part, Field) else "shapes"
