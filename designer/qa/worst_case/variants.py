"""The variants of one coupon: each condition, each pair of conditions whose elements could collide, each language."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from typing import NamedTuple

from designer.models.design.condition_meaning import in_words
from designer.models.design.conditions import SETTINGS, Condition, parse_when
from designer.models.design.design import Coupon, Design
from designer.models.design.layout import Field, Layout
from designer.models.design.page import Frame
from designer.models.design.page_files import page_in_use
from designer.models.design.settings import Settings
from designer.models.design.texts.wording import language_files
from designer.models.face.face import Face
from designer.models.face.page_facts import frame_conditions, on_facts
from designer.models.face.typeset import needed_facts
from designer.models.face.used_facts import facts_of
from designer.models.facts.catalogue import Catalogue, Fact
from designer.models.facts.values import value_text
from designer.qa.worst_case.longest import example, frame_values, longest_values

_OF_THE_SET = ("page", "pages", "main_ticket_number", "running_number")
_LIST_LENGTH = 6  # of a list of plain values, such as the carriers

_When = tuple[str, tuple[Condition, ...]]  # as it is written, and as what is set to meet it


class Variant(NamedTuple):
    design: Design  # of one coupon
    language: str
    conditions: str  # in words; empty for the design's own
    of_frames: bool = False  # its values are too long for the grid, so only the frames are judged

    @property
    def label(self) -> str:
        return " ".join(filter(None, (f"language {self.language}", self.conditions)))


@dataclass(frozen=True)
class CouponVariants:
    """Makes the variants of a coupon, which is taken out of its set with the facts that it has there."""

    fullest: Design
    given: frozenset[str]  # the facts that the design itself sets

    @classmethod
    def of(cls, design: Design, index: int, face: Face | None) -> "CouponVariants":
        coupon = design.coupons[index]
        facts = design.facts | coupon.facts
        facts |= {name: face.facts.text(name) for name in _OF_THE_SET if face and name in face.facts}
        bare = Coupon(layout=coupon.layout, flex=coupon.flex, reverse=coupon.reverse)
        alone = design.model_copy(update={"facts": facts, "coupons": (bare,), "samples": {}})
        shown = _shown_facts(alone)
        return cls(
            alone.model_copy(update={"facts": facts | longest_values(alone, coupon.layout, shown)}),
            frozenset(facts),
        )

    @property
    def layout(self) -> Layout:
        return self.fullest.coupons[0].layout

    @property
    def languages(self) -> list[str]:
        """The design's own comes first."""
        own = self.layout.language or self.fullest.facts.get("language", "en").lower()
        others = () if self.layout.language else sorted({*language_files(), *self.fullest.wording})
        return list(dict.fromkeys([own, *others]))

    def variants(self) -> Iterator[Variant]:
        """Each language is also the second one of another."""
        languages = self.languages
        cases = [(*case, False) for case in self._cases(map(_parsed, self._conditions()))]
        if frames := page_frames(self.fullest):
            facts = self.fullest.facts | frame_values(self.fullest, frames, self.given)
            paged = replace(self, fullest=self.fullest.model_copy(update={"facts": facts}))
            for words, design in paged._cases(self._frame_conditions(frames)):
                cases.append((" ".join(filter(None, ("on the fullest page", words))), design, True))
        for words, design, of_frames in cases:
            for language, second in zip(languages, [*languages[1:], languages[0]], strict=True):
                facts = design.facts | {"language": language, "second_language": second}
                yield Variant(design.model_copy(update={"facts": facts}), language, words, of_frames)

    def meeting(self, conditions: Sequence[Condition]) -> Design | None:
        """The fullest design with the fewest changes that meet the conditions. None if they exclude each other."""
        design, facts, settings = self.fullest, dict(self.fullest.facts), {}
        for name in dict.fromkeys(condition.name for condition in conditions):
            own = [condition for condition in conditions if condition.name == name]
            fact = None if name in SETTINGS else _fact(design.catalogue, name)
            if fact is None and name not in SETTINGS:
                return None  # an unknown fact, which the ordinary check reports
            now = facts.get(fact.name, "") if fact else value_text(getattr(design.settings, name))
            others = (*fact.choices, example(fact), "") if fact else Settings.choices(name) or ("yes", "no")
            tried = (now, *(value for condition in own for value in condition.values), *others)
            value = next((each for each in tried if all(_meets(each, one) for one in own)), None)
            if value is None:
                return None
            if fact:
                facts |= _with_earlier_items(design, fact, value)
            elif value != now:
                settings[name] = value
        try:
            chosen = design.settings.changed(**settings) if settings else design.settings
            return (
                design.changed(facts=facts, settings=chosen) if facts != design.facts or settings else design
            )
        except ValueError:  # the condition names a value that the fact can't have
            return None

    def _cases(self, whens: Iterable[_When]) -> Iterator[tuple[str, Design]]:
        seen = set()
        for when, conditions in dict.fromkeys((("", ()), *whens)):
            if design := self.meeting(conditions):
                key = (frozenset(design.facts.items()), design.settings)
                if key not in seen:
                    seen.add(key)
                    yield when and f"when {in_words(when, self.fullest.catalogue, quoted=True)}", design

    def _conditions(self) -> Iterator[str]:
        layout = self.layout
        yield from (each.when for each in layout.elements)
        places = [(field, field.places) for field in layout.fields if field.into != "tlay"]
        for (one, ones), (other, others) in combinations(places, 2):
            if one.when and other.when and any(a.overlaps(b) for a in ones for b in others):
                yield f"{one.when}, {other.when}"
        for field in layout.fields:
            for fact in _facts_in(field, self.fullest.catalogue):
                yield from (
                    ", ".join(filter(None, (field.when, f"{fact.name}={each}"))) for each in fact.choices
                )
            # What prints in the place of unset facts has to fit too.
            if field.otherwise:
                unset = (f"!{fact.name}" for fact in _facts_in(field, self.fullest.catalogue))
                yield ", ".join(filter(None, (field.when, *unset)))

    def _frame_conditions(self, frames: Sequence[Frame]) -> Iterator[_When]:
        whens = [
            ", ".join(dict.fromkeys(filter(None, (frame.when, when))))
            for frame in frames
            for when in frame_conditions(frame)
        ]
        for one, other in combinations(frames, 2):
            if one.when and other.when and _may_collide(one, other):
                whens.append(f"{one.when}, {other.when}")
        return ((when, tuple(on_facts(when, self.fullest.catalogue))) for when in whens)


def page_frames(design: Design) -> tuple[Frame, ...]:
    return page_in_use(design).frames


def _parsed(when: str) -> _When:
    return when, parse_when(when)


def _may_collide(one: Frame, other: Frame) -> bool:
    """A frame that grows may reach any height. One that follows or flows keeps clear of the others."""
    if one.follows or other.follows or one.overflow == other.overflow == "flow":
        return False
    return one.page == other.page and one.x < other.x + other.width and other.x < one.x + one.width


def _meets(text: str, condition: Condition) -> bool:
    is_met = text.lower() in condition.values if condition.values else text.lower() not in ("", "no", "0")
    return is_met != condition.negated


def _fact(catalogue: Catalogue, name: str) -> Fact | None:
    return catalogue.find(name.replace("*", "1")) or catalogue.find(f"{name}.1")


def _with_earlier_items(design: Design, fact: Fact, value: str) -> dict[str, str]:
    """A seventh carrier takes six before it, and without a first there is none."""
    if not fact.path_in("*").endswith("*"):
        return {fact.name: value}
    if not value:
        later = (design.catalogue[name] for name in design.facts if name.startswith(f"{fact.list}."))
        return {each.name: "" for each in later if each.item >= fact.item}
    earlier = (fact.path_in(item) for item in range(1, fact.item))
    return {name: design.facts.get(name) or example(fact) for name in earlier} | {fact.name: value}


def _facts_in(field: Field, catalogue: Catalogue) -> list[Fact]:
    return list(filter(None, map(catalogue.find, needed_facts((field.text,), catalogue).paths)))


def _shown_facts(design: Design) -> list[Fact]:
    """All that the fields print, for every item that a repeat has a place for. Conditions are tried apart."""
    catalogue, layout, paths = design.catalogue, design.coupons[0].layout, []
    for field in layout.fields:
        bare = field.model_copy(update={"when": "", "repeat": None})
        paths += [path for item in field.items for path in facts_of(bare, catalogue, item)]
    lists = [path for path in paths if f"{path}.*" in catalogue.facts]
    paths += [f"{name}.{item}" for name in lists for item in range(1, _LIST_LENGTH + 1) if name == "carriers"]
    paths += [f"{name}.1" for name in lists]
    return list(filter(None, map(catalogue.find, dict.fromkeys(paths))))
