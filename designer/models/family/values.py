"""A design as single values under keys, which can be compared, described and put back one by one."""

from collections.abc import Iterator, Mapping
from typing import Any, Literal, NamedTuple

from designer.models.design.brand import Colour, Fonts
from designer.models.design.design import LOGO, Design, flatten
from designer.models.design.layout import Field, Shape
from designer.models.design.page import Frame
from designer.models.design.shared import Taken, stated
from designer.models.design.texts.wording import words_of
from designer.models.family.origins import PAGES, page_of
from designer.models.library.issuer_profiles import digest, fonts_digest

Kind = Literal["fact", "option", "colour", "fonts", "picture", "word", "element", "frame", "page", "waiver"]
OPTIONS = ("settings", "barcode", "paper")
PLACE, EXTENT, ORDER, CHOICE = "place", "extent", "order", "design"
# Half of a move would put a frame where nobody wanted it.
_TOGETHER = {PLACE: ("x", "y", "page", "follows", "gap"), EXTENT: ("width", "height")}
_TITLES = {"at": "range", "when": "condition", EXTENT: "width and height"}
_LONGEST = 60  # characters of a value in a message


class Key(NamedTuple):
    kind: Kind
    name: str = ""
    owner: int | str = ""  # a coupon's index, one of PAGES or OPTIONS, a language, or a waiver's place
    attribute: str = ""  # of an element or a frame; without one, it is the whole

    def title(self, design: Design) -> str:
        """What it is, in words."""
        name, attribute = self.name.replace("_", " "), _TITLES.get(self.attribute, self.attribute)
        element = self.name
        if isinstance(self.owner, int):
            part = design.coupons[self.owner].layout.element(self.name)
            element = f"Logo ({element})" if part and part.picture == LOGO != element else element
            element = f"Coupon {self.owner + 1}, {element}" if len(design.coupons) > 1 else element
        titles = {
            "fact": f"Fact {self.name}",
            "option": "Setting " + f"{self.owner}.{self.name}".removeprefix("settings."),
            "colour": f"Colour {self.name}",
            "fonts": "Fonts",
            "waiver": f"Waiver of {self.name}" + (f" for {self.owner}" if self.owner else ""),
            "picture": "Logo" if self.name == LOGO else f"Picture {self.name}",
            "word": f"Word {self.name} ({self.owner})",
            "element": element,
            "frame": f"Frame {self.name}",
            "page": f"{'Page' if self.owner == 'page' else 'Coupon page'} {name}",
        }
        return titles[self.kind] + (f", {attribute.replace('_', ' ')}" if attribute else "")


Values = dict[Key, Any]


def values_of(design: Design, files: Taken | None = None) -> Values:
    """With `files`, the fonts and pictures are those that it records."""
    values: Values = {Key("fact", name): text for name, text in design.facts.items()}
    values |= {
        Key("option", name, group): value for group in OPTIONS for name, value in getattr(design, group)
    }
    values |= {Key("colour", name): colour for name, colour in design.brand.colours.items()}
    values |= {Key("waiver", each.rule, each.where): each.reason for each in design.waivers}
    values[Key("fonts")] = (files.fonts if files else fonts_digest(design.brand.fonts)) or None
    pictures = files.pictures if files else {name: digest(data) for name, data in design.pictures.items()}
    values |= {Key("picture", name): each for name, each in pictures.items()}
    for language, words in design.wording.items():  # a saved design also holds the installed words
        usual = words_of(language, {})
        values |= {
            Key("word", name, language): each for name, each in words.items() if each != usual.get(name)
        }
    for index, coupon in enumerate(design.coupons):
        values |= {Key("element", each.name, index): each for each in coupon.layout.elements}
    for slot in PAGES:
        page = page_of(design, slot)
        values |= {Key("page", name, slot): value for name, value in page if name not in ("id", "frames")}
        values |= {Key("frame", frame.name, slot): frame for frame in page.frames}
    return values


def differing(old: Values, new: Values) -> Iterator[Key]:
    for key in old | new:
        before, after = old.get(key), new.get(key)
        if before == after:
            continue
        if isinstance(before, Field | Shape | Frame) and type(before) is type(after):
            changed = (name for name, value in vars(before).items() if getattr(after, name) != value)
            groups = (next((g for g, all_ in _TOGETHER.items() if name in all_), name) for name in changed)
            yield from (key._replace(attribute=group) for group in dict.fromkeys(groups))
        else:
            yield key


def value_at(values: Values, key: Key) -> Any:
    """An attribute comes as a table of one, or of those that belong together. What is missing is None."""
    whole = values.get(key._replace(attribute=""))
    if not key.attribute or whole is None:
        return whole
    return stated(whole, _TOGETHER.get(key.attribute, (key.attribute,)))


def described(key: Key, value: Any, fonts: Fonts) -> str:
    """A value in a few words. `fonts` are those that a digest stands for."""
    if key.kind == "word" and value is None:
        value = words_of(str(key.owner), {}).get(key.name)
    if key.kind == "fonts" and value:
        is_known = value == fonts_digest(fonts)
        name = fonts.family if is_known and fonts.family and not fonts.text else f"fonts {value[:6]}"
        return f"{name}, not on the grid" if is_known and not fonts.on_grid else name
    text = _text(key, value)
    return text if len(text) <= _LONGEST else f"{text[: _LONGEST - 1]}…"


def _text(key: Key, value: Any) -> str:
    if value is None:
        return "none"
    if key.kind == "picture":
        return f"picture {value[:6]}"
    if isinstance(value, Colour):
        cmyk = "/".join(f"{level:g}" for level in value.cmyk)
        return " ".join(filter(None, (value.rgb, cmyk, value.spot)))
    if isinstance(value, Field | Shape):
        return f"{value.text if isinstance(value, Field) else value.kind} at {value.at}"
    if isinstance(value, Frame):
        return f"{value.kind} at {value.x:g}, {value.y:g} mm"
    if key.attribute == PLACE:
        top = f"below {' and '.join(value['follows'])}" if value["follows"] else f"{value['y']:g} mm"
        return f"{value['x']:g}, {top}" + (f", page {value['page']}" if value["page"] > 1 else "")
    if key.attribute == EXTENT:
        return f"{value['width']:g} × {value['height']:g} mm"
    texts = (text for _, text in flatten(list(value) if isinstance(value, tuple) else _plain(value)))
    return " ".join(", ".join(filter(None, texts)).split()) or "none"


def _plain(value: Any) -> Any:
    return value if isinstance(value, Mapping | str | bool | int | float) else str(value)
