"""Edits of what a design keeps beside its facts and fields: own facts, waivers, words and overrides."""

from collections.abc import Mapping

from designer.models.design.conditions import SETTINGS
from designer.models.design.design import Design, Waiver
from designer.models.edits.edits import remove_item, set_coupon
from designer.models.face.used_facts import facts_of
from designer.models.facts.catalogue import OwnFact
from designer.models.facts.stations import folded
from designer.support.errors import InputError
from designer.support.findings import Finding


def add_own_fact(design: Design, fact: OwnFact) -> tuple[Design, str]:
    """Add a team's own fact. Returns the design, and the name made from the fact's label."""
    name = folded(fact.label).replace(" ", "_")
    if not name[:1].isalpha():
        raise InputError("A fact's name starts with a letter, like Loyalty number.")
    if design.catalogue.find(name) or name in (*design.catalogue.lists, *SETTINGS):
        raise InputError(f'The name "{name}" is taken. Choose another.')
    if fact.type == "choice" and not fact.options:
        raise InputError("A choice needs its options, like gold, silver.")
    return design.changed(own_facts=design.own_facts | {name: fact}), name


def remove_own_fact(design: Design, name: str) -> Design:
    for coupon in design.coupons:
        for element in coupon.layout.elements:
            if name in facts_of(element, design.catalogue):
                raise InputError(
                    f'"{element.name}" at {element.at} uses {name}. Change or remove that first.'
                )
    return design.changed(
        own_facts={other: fact for other, fact in design.own_facts.items() if other != name},
        facts=_without(design.facts, name),
        coupons=tuple(each.changed(facts=_without(each.facts, name)) for each in design.coupons),
    )


def share_fact(design: Design, coupon: int, name: str) -> Design:
    """Remove the coupon's own value of a fact, so that the design's value applies again."""
    own = design.coupons[coupon]
    return change_coupon(design, coupon, facts=_without(own.facts, name), samples=_without(own.samples, name))


def remove_own_item(design: Design, coupon: int, name: str, item: int) -> Design:
    """Take an item out of a list for one coupon. The others keep it."""
    own = design.coupons[coupon].facts
    left = remove_item(design.model_copy(update={"facts": design.facts | own}), name, item).facts
    wanted = dict.fromkeys(design.facts, "") | left
    facts = {
        path: text
        for path, text in wanted.items()
        if text != design.facts.get(path, "") or own.get(path) == text
    }
    return change_coupon(design, coupon, facts=facts)


def change_coupon(design: Design, index: int, **changes: object) -> Design:
    return set_coupon(design, index, design.coupons[index].changed(**changes))


def waive(design: Design, finding: Finding, reason: str, *, everywhere: bool = False) -> Design:
    if not reason.strip():
        raise InputError("A waiver needs its reason.")
    content = {"rule": finding.rule, "where": "" if everywhere else finding.where, "reason": reason.strip()}
    return design.model_copy(update={"waivers": (*design.waivers, Waiver.checked(content))})


def waivers_of(design: Design, finding: Finding) -> list[Waiver]:
    return [
        each for each in design.waivers if each.rule == finding.rule and each.where in ("", finding.where)
    ]


def remove_waivers(design: Design, waivers: list[Waiver]) -> Design:
    return design.model_copy(
        update={"waivers": tuple(each for each in design.waivers if each not in waivers)}
    )


def set_word(design: Design, language: str, word: str, forms: tuple[str, ...]) -> Design:
    """The design's own wording of one word. Without a form, the installed wording counts again."""
    words = {other: text for other, text in design.wording.get(language, {}).items() if other != word}
    if forms:
        words[word] = forms if len(forms) > 1 else forms[0]
    wording = {code: each for code, each in (design.wording | {language: words}).items() if each}
    return design.model_copy(update={"wording": Design.checked({"wording": wording}).wording})


def set_overrides(design: Design, index: int, overrides: Mapping[str, str]) -> Design:
    """Replace a coupon's U_FLEX overrides. In a set, a new override is stored on this coupon only."""
    own = design.coupons[index].flex
    if len(design.coupons) > 1:
        shared = {path: text for path, text in design.flex.items() if path in overrides}
    else:
        shared = {path: text for path, text in overrides.items() if path not in own}
    own = {path: text for path, text in overrides.items() if shared.get(path) != text}
    return change_coupon(design.model_copy(update={"flex": shared}), index, flex=own)


def _without(texts: Mapping[str, str], name: str) -> dict[str, str]:
    return {path: text for path, text in texts.items() if path != name}
