"""An issuer's brand: named colours and fonts. Its logo is the design's picture "logo"."""

import base64
import re
from functools import lru_cache
from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    PlainSerializer,
    SerializerFunctionWrapHandler,
    model_serializer,
    model_validator,
)

from designer.models.design.colours import BLACK, LEGIBLE, WHITE, Ink, contrast, darkened, tint
from designer.support import limits
from designer.support.errors import InputError, suggest
from designer.support.stored_model import Stored

Family = Literal["", "FiraGO", "Noto Sans", "Ubuntu", "Space Mono", "Cascadia Mono"]
FONT_STYLES = ("text", "text_bold", "text_italic", "text_bold_italic")
_FIXED = {"black": BLACK, "white": WHITE}
_NAME = re.compile(r"[a-z][a-z0-9_-]{0,39}")
_TINT_SHARE = 0.1


def _hex(text: str) -> str:
    if not re.fullmatch(r"#([0-9a-fA-F]{3}){1,2}", text):
        raise InputError(f'"{text}" is no colour. Write it as "#rrggbb", such as "#0b2a5b".')
    digits = text[1:].lower()
    return "#" + (digits if len(digits) == 6 else "".join(digit * 2 for digit in digits))


def _name(text: str) -> str:
    if not _NAME.fullmatch(text.lower()):
        raise InputError(f'"{text}" can\'t name a colour: use letters, digits and _, or write "#rrggbb".')
    return text.lower()


def _choice(text: str) -> str:
    return text and (_hex(text) if text.startswith("#") else _name(text))


def _font(content: Any) -> Any:
    data = base64.b64decode("".join(content.split()), validate=True) if isinstance(content, str) else content
    if isinstance(data, bytes) and len(data) > limits.FONT_BYTES:
        raise InputError(f"it is larger than {limits.FONT_BYTES // limits.MB} MB. Use a smaller font.")
    return data


ColourChoice = Annotated[str, AfterValidator(_choice)]  # a colour's name, "#rrggbb", or "" for the usual one
FontBytes = Annotated[
    bytes, BeforeValidator(_font), PlainSerializer(lambda data: base64.encodebytes(data).decode())
]


class Colour(Stored):
    """Written as "#rrggbb", or as a table that adds what a press is to use."""

    rgb: Annotated[str, AfterValidator(_hex)]
    cmyk: tuple[Annotated[float, Field(ge=0, le=100)], ...] = ()  # per cent
    spot: str = ""  # the name of its own plate

    @model_validator(mode="before")
    @classmethod
    def _from_text(cls, content: Any) -> Any:
        return {"rgb": content} if isinstance(content, str) else content

    @model_validator(mode="after")
    def _check(self) -> Self:
        if len(self.cmyk) not in (0, 4):
            raise InputError("cmyk takes four numbers from 0 to 100, such as [100, 80, 0, 40].")
        if not re.fullmatch(r"[A-Za-z0-9 .+_-]{0,60}", self.spot) or self.spot in ("All", "None"):
            raise InputError(f'"{self.spot}" can\'t name a spot colour: use letters, digits and blanks.')
        return self

    @model_serializer(mode="wrap")
    def _as_text(self, as_table: SerializerFunctionWrapHandler) -> Any:
        return as_table(self) if self.cmyk or self.spot else self.rgb

    @property
    def ink(self) -> str:
        if not self.cmyk and not self.spot:
            return self.rgb
        return Ink(self.rgb, tuple(level / 100 for level in self.cmyk), self.spot)


Colours = Annotated[dict[Annotated[str, AfterValidator(_name)], Colour], Field(max_length=limits.COLOURS)]


class Fonts(Stored):
    """The team's font files, or else a family that ships with the product."""

    family: Family = ""
    on_grid: bool = True  # false keeps the grid in the fixed-pitch font
    text: FontBytes = b""
    text_bold: FontBytes = b""
    text_italic: FontBytes = b""
    text_bold_italic: FontBytes = b""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if not self.text and (self.text_bold or self.text_italic or self.text_bold_italic):
            raise InputError('a bold or italic font needs the regular one too. Add "text".')
        if sum(len(getattr(self, style)) for style in FONT_STYLES) > limits.ALL_FONTS_BYTES:
            raise InputError(
                f"together the fonts are larger than {limits.ALL_FONTS_BYTES // limits.MB} MB. Use smaller"
                " ones, and name a collection or a variable font only once."
            )
        return self


class Brand(Stored):
    """It has a hash, so that what is drawn in it can be cached."""

    colours: Colours = {}
    fonts: Fonts = Fonts()

    def __hash__(self) -> int:
        return hash((*self.colours, self.fonts.family, self.fonts.text))

    @property
    def palette(self) -> dict[str, str]:
        """Every colour by its name. Each of the brand's gives NAME_tint, NAME_text and on_NAME as well."""
        return _palette(self)

    def colour(self, choice: str, otherwise: str = BLACK) -> str:
        """A name or "#rrggbb" as a colour of the display list. A name that the brand lacks gives `otherwise`."""
        return choice if choice.startswith("#") else self.palette.get(choice, otherwise)

    def refusal(self, choice: str) -> str:
        """Why a choice is no colour, or nothing. Those that come from `accent` are optional in any brand."""
        if not choice or choice.startswith("#") or choice in self.palette or choice in _ACCENTS:
            return ""
        hint = suggest(choice, self.palette) or ' Add it to the issuer profile, or write "#rrggbb".'
        return f'The brand has no colour "{choice}".{hint}'


def _family_of(name: str, ink: str) -> dict[str, str]:
    return {
        name: ink,
        f"{name}_tint": tint(ink, _TINT_SHARE),
        f"{name}_text": darkened(ink, tint(ink, _TINT_SHARE)),
        f"on_{name}": WHITE if contrast(WHITE, ink) >= LEGIBLE else BLACK,
    }


_ACCENTS = frozenset(_family_of("accent", BLACK))
NO_BRAND = Brand()


@lru_cache(maxsize=32)
def _palette(brand: Brand) -> dict[str, str]:
    own = {name: colour.ink for name, colour in brand.colours.items()}
    derived = {key: value for name, ink in own.items() for key, value in _family_of(name, ink).items()}
    return _FIXED | derived | own
