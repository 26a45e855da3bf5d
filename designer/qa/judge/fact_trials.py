"""Finds out whether a fact has any effect, by issuing the design again with the fact changed."""

import re
from datetime import timedelta
from decimal import Decimal
from functools import cached_property, lru_cache

from designer.issuing import IssuingContext, seal
from designer.models.design.design import ANY_DAY, Design
from designer.models.design.page import PageDesign
from designer.models.design.texts.placeholders import parse_text
from designer.models.face.compose import compose
from designer.models.face.page_facts import frame_conditions
from designer.models.facts.catalogue import Catalogue, Fact
from designer.models.facts.moments import Days, Moment
from designer.models.facts.values import value_text
from designer.print.paper.papers import lay_out
from designer.support.identity_cache import by_identity

_LANGUAGES = ("language", "second_language")
_DECIDING = ("choice", "flag", "count")  # the types of facts whose value may decide where another one shows
_CLOCK = re.compile(r"[T ]+[0-9]{1,2}:")
_MOST_TRIED = 150  # facts of one design; each takes two further tickets
_KEPT = 256
_Answers = dict[str, tuple[bool, ...]]
_kept: dict[tuple[object, ...], tuple[Design, _Answers]] = {}


class Trials:
    """Rows that differ only in their texts, dates and amounts share their answers.

    So do designs that differ only in their frames' places, looks and words.
    """

    def __init__(self, design: Design, context: IssuingContext, is_issued: bool) -> None:
        """Nothing can be told of a design whose barcodes can't be made."""
        self._design, self._issuer, self._is_issued = design, context, is_issued

    def changed_by(self, name: str) -> tuple[bool, ...]:
        """For each coupon, whether it changes without the fact or with another value. Empty if that can't be told."""
        if name not in self._answers and self._may_try and (text := self._design.facts[name]):
            self._answers[name] = self._changed(name, ("", _other_value(self._design.catalogue[name], text)))
        return self._answers.get(name, ())

    def ignore_time_of(self, name: str) -> bool:
        """Whether the fact is a moment whose time changes no coupon. An import's time is the railway's own."""
        design, key = self._design, f"{name} time"
        if design.catalogue[name].type != "moment" or design.facts[name] == design.original.facts.get(name):
            return False
        if key not in self._answers and self._may_try and name != "issued_at":
            day = _CLOCK.split(design.facts[name])[0]
            self._answers[key] = self._changed(name, (f"{day} 00:01", f"{day} 23:58"))
        return not any(self._answers.get(key) or [True])

    @property
    def _may_try(self) -> bool:
        return self._is_issued and len(self._answers) < _MOST_TRIED

    @cached_property
    def _answers(self) -> _Answers:
        design, catalogue = self._design, self._design.catalogue
        key = (
            *(id(part) for part in (design.settings, design.barcode, design.paper)),
            _fact_uses(design.own_page) if design.own_page else None,
            *(
                (id(each.layout), each.when, each.copies, each.reverse, *each.facts)
                for each in design.coupons
            ),
            _placeholders(design.conditions),
            *design.flex,
            *design.facts,
            *map(design.facts.get, _deciding(catalogue, tuple(design.facts))),
        )
        if len(_kept) >= _KEPT:
            _kept.clear()
        return _kept.setdefault(key, (design, {}))[
            1
        ]  # holding the design keeps its ids from being used again

    @cached_property
    def _whole(self) -> list[object]:
        return self._made(self._design)

    def _changed(self, name: str, texts: tuple[str, ...]) -> tuple[bool, ...]:
        design = self._design
        try:
            for text in texts:
                other = self._made(design.model_copy(update={"facts": design.facts | {name: text}}))
                if other != self._whole:
                    return tuple(one != two for one, two in zip(self._whole, other, strict=True))
        except ValueError:  # the fact decides whether there are tickets, or how many
            return ()
        return (False,) * len(self._whole)

    def _made(self, design: Design) -> list[object]:
        return [
            (
                lay_out(face, None, design.paper, True, only_shown=True).pages,
                seal(design, face, self._issuer).payload,
            )
            for face in compose(design, self._issuer.now)
        ]


@by_identity
def _fact_uses(page: PageDesign) -> tuple[object, ...]:
    """All of a page design that decides which facts it prints."""
    return tuple(
        (
            each.kind,
            each.over,
            each.repeat,
            *each.versions,
            *frame_conditions(each),
            *map(_placeholders, each.texts),
        )
        for each in page.frames
    )


def _placeholders(text: str) -> tuple[object, ...]:
    return tuple(part for part in parse_text(text) if not isinstance(part, str))


@lru_cache(maxsize=_KEPT)
def _deciding(catalogue: Catalogue, names: tuple[str, ...]) -> list[str]:
    return [name for name in names if catalogue[name].type in _DECIDING or name in _LANGUAGES]


def _other_value(fact: Fact, text: str) -> str:
    """A fact that has its default, such as no children, changes nothing by being left out."""
    value = fact.parse(text, ANY_DAY)
    if fact.name in _LANGUAGES:
        return "it" if text == "de" else "de"
    if isinstance(value, bool):
        return value_text(not value)
    if isinstance(value, int | Decimal):
        return value_text(value + 1)
    if isinstance(value, Days):
        return str(value.days[-1] + timedelta(1))
    if isinstance(value, Moment):
        return str(Moment(value.day + timedelta(1), value.time, value.offset))
    return next((choice for choice in fact.choices if choice != value), "2" if text == "1" else "1")
