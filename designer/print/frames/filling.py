"""A frame's text with its values put in. The markup is read first, so a value is never taken for markup."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from urllib.parse import quote

from designer.models.design.page import Frame
from designer.models.design.texts.markup import SLOT, Block, Stretch, parse_line
from designer.models.design.texts.placeholders import OptionalPart, Placeholder, parse_text, placeholders_in
from designer.models.face.page_facts import SHOWN
from designer.models.face.phrasing import Locale, Phrase
from designer.models.facts.catalogue import Catalogue
from designer.models.facts.routes import Alternatives, Route, Stop
from designer.models.facts.values import Name, Value
from designer.print.frames.letter_case import in_small_letters, starts_sentence, with_capital
from designer.print.frames.values import PageValues, is_known, written_name
from designer.support import limits
from designer.support.errors import InputError
from designer.support.findings import Finding, error

SEPARATOR = " · "
_INCLUDED = re.compile(r"^\{(conditions|reverse)\}$", re.MULTILINE)
_LINE_START = re.compile(r" *(?:#{1,3}|[-*•]|[0-9]{1,3}[.)]) +|")
_DROPPED = "\x02"  # where an optional part was left out
_EMPTIED_LINE = re.compile(r"^ *\x02[\x02 ]*$\n?", re.MULTILINE)
_LETTER = re.compile(r"[^\W_]")
_PADDED = frozenset(("price", "amount", "euro", "fill"))
_PROPER_NAMES = ("first_name", "last_name", "from_name", "to_name")
_LOOK_BACK = 40  # characters, to tell whether a sentence starts
_PADDED_WIDTH = 19  # the columns of the grid's field 7


@dataclass(frozen=True, slots=True, eq=False)
class Filled:
    """Equal input gives the very same object, so that later stages can cache by identity."""

    blocks: tuple[Block, ...] = ()  # a blank line is a block without stretches
    facts: frozenset[str] = frozenset()
    findings: tuple[Finding, ...] = ()

    @property
    def text(self) -> str:
        return "\n".join("".join(each.text for each in block.stretches) for block in self.blocks)


NOTHING = Filled()


@dataclass(frozen=True, slots=True, eq=False)
class _Plan:
    """What is known of a text before its values."""

    text: str
    item: int
    names: tuple[str, ...]  # as the placeholders have them
    paths: tuple[str, ...]
    findings: tuple[Finding, ...]
    worded: frozenset[str] | None  # the names whose value can be wording; None keeps all capitals


@dataclass(frozen=True, slots=True)
class _Slot:
    text: str
    path: str = ""  # of a fact; a word has none


def own_text(frame: Frame, values: PageValues) -> str:
    """In the ticket's language. A line that is `{conditions}` or `{reverse}` takes that text's markup."""
    face = values.face
    text = frame.versions.get(face.locale.language, frame.text)
    return text if frame.plain else _with_included(text, *face.prose)


@lru_cache(maxsize=256)
def _with_included(text: str, reverse: str, conditions: str) -> str:
    """Markup is included once, so that a text can't multiply. An empty text stays an unset placeholder."""
    included = {"reverse": reverse, "conditions": conditions}
    return _INCLUDED.sub(lambda found: included.pop(found[1], "") or found[0], text)


def fill(text: str, values: PageValues, item: int = 1, over: str = "", *, plain: bool = False) -> Filled:
    """A plain text has no markup, and its wording keeps the grid's capitals."""
    if not text:
        return NOTHING
    return _fill(_plan(text, values.face.catalogue, item, over, plain), values, plain)


def fill_field(text: str, values: PageValues, item: int = 1) -> Filled:
    """A text of the grid, as a page says it."""
    return _fill(_plan(text, values.face.catalogue, item, "", False), values, True)


def _fill(plan: _Plan, values: PageValues, plain: bool) -> Filled:
    filled = _filled(plan, values.face.locale, tuple(map(values.values.get, plan.paths)), plain)
    values.printed |= filled.facts
    return filled


def fill_link(text: str, values: PageValues) -> Filled:
    """A QR code's link. Values are quoted, unless one is the whole link."""
    parts = parse_text(text.strip())
    filled = fill(text.strip(), values, plain=True)
    if len(parts) == 1 or not filled.blocks:
        return filled
    plan = _plan(text.strip(), values.face.catalogue, 1, "", True)
    skeleton, slots, _ = _skeleton(plan, values.face.locale, tuple(map(values.values.get, plan.paths)))
    link = _put_in(skeleton, (quote(slot.text, safe="") for slot in slots))
    return Filled((Block((Stretch(link),)),), filled.facts, filled.findings)


def unknown_findings(paths: list[str], catalogue: Catalogue) -> tuple[Finding, ...]:
    """For the first path that names nothing."""
    unknown = (path for path in paths if not is_known(path, catalogue))
    path = next(unknown, None)
    return (error("unknown-fact", catalogue.refusal(path.removeprefix(SHOWN))),) if path else ()


@lru_cache(maxsize=8192)
def _plan(text: str, catalogue: Catalogue, item: int, over: str, keeps_capitals: bool) -> _Plan:
    names: list[str] = []
    for part in placeholders_in(text):
        names += filter(None, (part.name if part.is_fact else "", part.count))
        names += ["currency"] if {"price", "amount", "tied"} & {*part.formats} else []
        names += ["adults", "children"] if "party" in part.formats else []
    names = list(dict.fromkeys(names))
    paths = [
        _stored_name(catalogue.for_each(name, over).replace("*", str(item)), catalogue) for name in names
    ]
    facts = (catalogue.find(path.removeprefix(SHOWN)) for path in paths)
    worded = frozenset(
        name
        for name, fact in zip(names, facts, strict=True)
        if fact and fact.type == "text" and not fact.path.endswith(_PROPER_NAMES)
    )
    findings = unknown_findings(paths, catalogue)
    return _Plan(text, item, tuple(names), tuple(paths), findings, None if keeps_capitals else worded)


def _stored_name(path: str, catalogue: Catalogue) -> str:
    prefix = SHOWN if path.startswith(SHOWN) else ""
    fact = catalogue.find(path.removeprefix(prefix))
    return prefix + fact.name if fact else path


@lru_cache(maxsize=8192, typed=True)
def _filled(plan: _Plan, locale: Locale, given: tuple[Value | None, ...], plain: bool) -> Filled:
    skeleton, slots, findings = _skeleton(plan, locale, given)
    if len(skeleton) + sum(len(slot.text) for slot in slots) > limits.FRAME_CHARACTERS:
        raise InputError(
            f"With its facts, a frame's text has more than {limits.FRAME_CHARACTERS:,} characters. Shorten them."
        )
    blocks = list(_plain_blocks(skeleton, slots) if plain else _marked_blocks(skeleton, slots))
    while blocks and not blocks[-1].stretches:
        blocks.pop()
    start = next((index for index, block in enumerate(blocks) if block.stretches), 0)
    facts = {slot.path for slot in slots if slot.path and slot.text}
    facts |= {path for path in ("currency", "adults", "children") if facts and path in plan.paths}
    return Filled(tuple(blocks[start:]), frozenset(facts), (*plan.findings, *findings))


def _skeleton(
    plan: _Plan, locale: Locale, given: tuple[Value | None, ...]
) -> tuple[str, list[_Slot], list[Finding]]:
    """The text with a `SLOT` for each placeholder, and without the optional parts that lack a value."""
    values = dict(zip(plan.names, given, strict=True))
    paths = dict(zip(plan.names, plan.paths, strict=True))
    phrase = Phrase(locale, values, frozenset(plan.names), 0, plan.item, limit=limits.FRAME_CHARACTERS)
    skeleton: list[str] = []
    slots: list[_Slot] = []
    before = ""
    for part in parse_text(plan.text):
        inner = part.parts if isinstance(part, OptionalPart) else (part,)
        placeholders = [each for each in inner if isinstance(each, Placeholder)]
        own = [
            _Slot(_value_text(each, phrase, values), paths[each.name] if each.is_fact else "")
            for each in placeholders
        ]
        if isinstance(part, OptionalPart):
            counts = (values[each.name] for each in placeholders if each.is_fact)
            if not all(slot.text for slot in own) or any(type(n) is int and n == 0 for n in counts):
                skeleton.append(_DROPPED)
                continue
        skeleton += [each if isinstance(each, str) else SLOT for each in inner]
        remaining = iter(own)
        for each in inner:
            if isinstance(each, Placeholder):
                slots.append(_in_page_case(next(remaining), each, plan, locale, before))
            before = before[-_LOOK_BACK:] + (each if isinstance(each, str) else slots[-1].text)
    return _EMPTIED_LINE.sub("", "".join(skeleton)).replace(_DROPPED, ""), slots, phrase.findings


def _in_page_case(slot: _Slot, part: Placeholder, plan: _Plan, locale: Locale, before: str) -> _Slot:
    """A worded fact is a name, such as a fare's, and so starts with a capital wherever it stands."""
    is_word = part.word or "word" in part.formats
    if plan.worded is None or not (is_word or part.name in plan.worded):
        return slot
    if not (small := in_small_letters(slot.text, (locale.language, locale.further, "en"))):
        return slot
    return _Slot(small if is_word and not starts_sentence(before) else with_capital(small), slot.path)


def _value_text(part: Placeholder, phrase: Phrase, values: Mapping[str, Value | None]) -> str:
    """As on the grid, but a name and a route are written out, and a rate has no idle decimals."""
    value = values.get(part.name) if part.is_fact else None
    if isinstance(value, Name):
        return written_name(value)
    if isinstance(value, Route):
        return _route_text(value)
    if isinstance(value, Decimal) and part.name.endswith("_rate"):
        return f"{value.normalize():f}".replace(".", phrase.locale.decimal_mark)
    phrase.width = _PADDED_WIDTH if _PADDED.intersection(part.formats) else limits.FRAME_CHARACTERS
    count = f"({part.count})" if part.count else ""
    written = ":".join((f"{'@' if part.word else ''}{part.name}{count}", *part.formats))
    text = phrase.fill(f"{{{written}}}", part.name)
    return text.replace(" ", "\xa0") if "tied" in part.formats else text


def _route_text(route: Route) -> str:
    """A carrier's code stands before the first station of its section."""
    parts, carrier = [], ""
    for step in route.steps:
        if isinstance(step, Stop):
            parts.append(carrier + step.name)
        elif isinstance(step, Alternatives):
            parts.append(f"{carrier}({' / '.join(map(_route_text, step.routes))})")
        carrier = "" if isinstance(step, Stop | Alternatives) else f"{carrier}<{step.code}>\xa0"
    return " – ".join(filter(None, (*parts, carrier.strip())))


def _put_in(text: str, values: Iterator[str]) -> str:
    first, *rest = text.split(SLOT)
    return first + "".join([next(values) + piece for piece in rest])


def _plain_blocks(skeleton: str, slots: list[_Slot]) -> Iterator[Block]:
    before = ""
    for line in _put_in(skeleton, (slot.text for slot in slots)).split("\n"):
        yield Block((Stretch(line, bold=line.isupper() and not before),) if line.strip() else ())
        before = line


def _marked_blocks(skeleton: str, slots: list[_Slot]) -> Iterator[Block]:
    """A subheading without facts of its own goes when all the lines under it do."""
    remaining, blocks, headings = iter(slots), list[Block | None](), dict[int, bool]()
    for line in skeleton.split("\n"):
        kept, own = _without_unset_parts(line, [next(remaining) for _ in range(line.count(SLOT))])
        block = _block(kept, tuple(slot.text for slot in own))
        if block.kind == "heading":
            headings[len(blocks)] = block.level > 1 and not any(slot.path for slot in own)
        blocks.append(block if block.stretches or not line.strip() else None)
    end = len(blocks)
    for start in reversed(headings):
        under, heading = blocks[start + 1 : end], blocks[start]
        if (
            headings[start]
            and heading
            and None in under
            and not any(each and each.stretches for each in under)
        ):
            following = next((each for each in blocks[end:] if each), None)
            if not following or following.level <= heading.level:
                blocks[start] = None
        end = start
    return filter(None, blocks)


def _without_unset_parts(line: str, slots: list[_Slot]) -> tuple[str, list[_Slot]]:
    """A line, or a part between middle dots, goes when all its facts are unset and it has no text of its own."""
    if not slots and SEPARATOR not in line:
        return line, slots
    start = found[0] if (found := _LINE_START.match(line)) else ""
    parts, kept, remaining = [], [], iter(slots)
    for part in line[len(start) :].split(SEPARATOR):
        own = [next(remaining) for _ in range(part.count(SLOT))]
        facts = [slot.text for slot in own if slot.path]
        if part.strip() and (not facts or any(facts) or _LETTER.search(part)):
            parts.append(part)
            kept += own
    return (start + SEPARATOR.join(parts) if parts else ""), kept


@lru_cache(maxsize=8192)
def _block(line: str, texts: tuple[str, ...]) -> Block:
    block, remaining = parse_line(line), iter(texts)
    stretches: list[Stretch] = []
    for words, link in _by_link(block.stretches):
        filled = [each._replace(text=_put_in(each.text, remaining)) for each in words]
        address = _put_in(link, (quote(text, safe="") for text in remaining))
        stretches += [each._replace(link=address) for each in filled if each.text]
    return block._replace(stretches=tuple(stretches) if any(each.text.strip() for each in stretches) else ())


def _by_link(stretches: tuple[Stretch, ...]) -> Iterator[tuple[list[Stretch], str]]:
    """The stretches of each link together, since its address comes after all of them."""
    words: list[Stretch] = []
    for stretch in stretches:
        words.append(stretch)
        if not stretch.link or stretch.ends_link:
            yield words, stretch.link
            words = []
