"""What a family of designs shares through an issuer profile, and what a design remembers having taken."""

from collections.abc import Sequence
from typing import Annotated, Any, ClassVar, Self, TypeVar

from pydantic import ConfigDict, model_serializer, model_validator
from pydantic import Field as Attribute

from designer.models.design.brand import Colours
from designer.models.design.layout import Field, Layout, Shape
from designer.models.design.page import Frame, Names, PageDesign
from designer.models.design.texts.wording import Words
from designer.support import limits
from designer.support.errors import InputError
from designer.support.stored_model import Caseless, Stored

Part = Field | Shape | Frame
_Part = TypeVar("_Part", bound=Part)
_LATE = ConfigDict(defer_build=True)  # a plain export starts without building these models
_OWN_KEYS = ("name", "add", "remove", "only")


class Shared(Stored):
    """The field, shape or frame of one name, in every design. It is written with the attributes to change."""

    model_config = _LATE
    model: ClassVar[type[Part]]
    name: str
    add: bool | None = None  # where it is missing; unless given, if it has both a place and content
    remove: bool = False
    only: Names = ()  # ids of templates, or of page designs
    attributes: dict[str, Any] = {}  # as a file holds them

    @model_validator(mode="before")
    @classmethod
    def _gather(cls, content: Any) -> Any:
        if not isinstance(content, dict):
            return content
        own = {str(key).lower(): value for key, value in content.items() if str(key).lower() in _OWN_KEYS}
        given = {key: value for key, value in content.items() if str(key).lower() not in _OWN_KEYS}
        if "name" not in own:
            raise InputError("it needs a name. Add it.")
        return own | {"attributes": stated(with_attributes(cls.bare(own["name"]), given), given)}

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.add and self.model is not Frame and "at" not in self.attributes:
            raise InputError(f'"{self.name}" is to be added, so it needs a range. Give it "at".')
        return self

    @model_serializer
    def _flat(self) -> dict[str, Any]:
        own = {"add": self.add, "remove": self.remove or None, "only": list(self.only) or None}
        return {"name": self.name} | {k: v for k, v in own.items() if v is not None} | self.attributes

    @classmethod
    def bare(cls, name: str) -> Part:
        return cls.model.checked({"name": name} | ({} if cls.model is Frame else {"at": "A1"}))

    @property
    def adds(self) -> bool:
        has = self.attributes.keys()
        is_whole = has & {"at", "x", "y", "follows"} and has & {"text", "kind", "picture", "pictogram"}
        return not self.remove and (bool(is_whole) if self.add is None else self.add)

    def target(self, parts: Sequence[Part]) -> Part | None:
        """The part of its name. "logo" also finds a field that shows the logo under another name."""
        alike = [part for part in parts if type(part) is self.model]
        named = (part for part in alike if part.name == self.name)
        showing = (part for part in alike if self.name == part.picture == "logo" and not self.adds)
        return next(named, None) or next(showing, None)


class SharedField(Shared):
    model = Field


class SharedShape(Shared):
    model = Shape


class SharedFrame(Shared):
    model = Frame


_Many = Attribute(max_length=limits.FRAMES)


class SharedElements(Stored):
    model_config = _LATE
    fields: Annotated[tuple[SharedField, ...], _Many] = Attribute(default=(), alias="field")
    shapes: Annotated[tuple[SharedShape, ...], _Many] = Attribute(default=(), alias="shape")
    frames: Annotated[tuple[SharedFrame, ...], _Many] = Attribute(default=(), alias="frame")
    coupon_frames: Annotated[tuple[SharedFrame, ...], _Many] = Attribute(default=(), alias="coupon_frame")

    @property
    def elements(self) -> dict[str, tuple[Shared, ...]]:
        return {name: getattr(self, name) for name in SharedElements.model_fields}

    def on_layout(self, layout: Layout) -> Layout:
        if not (self.fields or self.shapes):
            return layout
        parts = _shared(layout.elements, (*self.fields, *self.shapes), layout.template)
        return layout.changed(
            fields=tuple(part for part in parts if isinstance(part, Field)),
            shapes=tuple(part for part in parts if isinstance(part, Shape)),
        )

    def on_page(self, page: PageDesign) -> PageDesign:
        if not (shared := self.coupon_frames if page.size == "coupon" else self.frames):
            return page
        return with_frames(page, _shared(page.frames, shared, page.id))


class Taken(SharedElements):
    """An issuer profile as a design took it. `update` tells the design's own changes by it; no ticket needs it."""

    profile: str = ""  # its name
    facts: dict[str, str] = {}
    options: dict[str, str] = {}
    colours: Colours = {}
    wording: dict[Caseless, Words] = {}
    waivers: dict[str, dict[str, str]] = {}  # reasons, by rule and place
    fonts: str = ""  # a digest, like those of the pictures
    pictures: dict[str, str] = {}
    page: PageDesign | None = None

    @model_validator(mode="after")
    def _check_options(self) -> Self:
        if any(name.strip().lower() == "page" for name in self.options):  # which could name a file
            raise InputError('"page" is no option here. Remove it.')
        return self


NOTHING_TAKEN = Taken.model_construct()


def with_frames(page: PageDesign, frames: Sequence[Frame]) -> PageDesign:
    """A frame follows only those of its leaders that this page has."""
    names = {frame.name for frame in frames}
    leaders = (tuple(name for name in frame.follows if name in names) for frame in frames)
    kept = (frame.model_copy(update={"follows": own}) for frame, own in zip(frames, leaders, strict=True))
    return page.changed(frames=tuple(kept))


def stated(part: Part, names: Sequence[str] | dict[str, Any]) -> dict[str, Any]:
    """These attributes as a file holds them. TOML has no None, so an empty text stands for it."""
    spelt = {name.lower().replace("-", "_") for name in names}
    fields = type(part).model_fields
    wanted = [name for name, field in fields.items() if name in spelt or field.alias in spelt]
    values = part.model_dump(mode="json", by_alias=True, include=set(wanted), exclude_none=True)
    return {(key := fields[name].alias or name): values.get(key, "") for name in wanted}


def with_attributes(part: Part, attributes: dict[str, Any]) -> Part:
    """The attributes are as `stated` gives them."""
    optional = {name for name, field in type(part).model_fields.items() if field.default is None}
    return part.changed(
        **{k: None if k in optional and value == "" else value for k, value in attributes.items()}
    )


def _shared(parts: Sequence[_Part], shared: Sequence[Shared], owner: str) -> list[_Part]:
    named: dict[str, Any] = {part.name: part for part in parts}
    for each in (each for each in shared if not each.only or owner in each.only):
        if part := each.target(list(named.values())):
            named[part.name] = None if each.remove else with_attributes(part, each.attributes)
        elif each.adds:
            named[each.name] = with_attributes(each.bare(each.name), each.attributes)
    return [part for part in named.values() if part]
