"""Issuer profiles: a team's name, code, brand, wording, page, elements and settings, for any template."""

import re
from collections.abc import Iterable, Mapping
from hashlib import sha256
from pathlib import Path
from typing import Annotated, Any

from pydantic import Field, field_validator

from designer.models.design.brand import FONT_STYLES, Brand, Colours, Fonts
from designer.models.design.design import LOGO, Design, PictureBytes, Texts, Waiver, checked_facts
from designer.models.design.page import NO_COUPON_FRAMES, PageDesign
from designer.models.design.page_files import classic_page, load_page
from designer.models.design.samples import unchanged_samples
from designer.models.design.shared import SharedElements, Taken
from designer.models.design.texts.wording import Words, words_of
from designer.models.edits.edits import FLEX, set_facts, set_options
from designer.models.facts.catalogue import standard_catalogue
from designer.support import limits
from designer.support.data_folders import home, shipped
from designer.support.errors import InputError, unknown
from designer.support.remedies import Remedy
from designer.support.storage import parse_toml, profile_path, read_bytes, read_toml, toml_bytes, write_bytes
from designer.support.stored_model import Caseless

# What a file is called, its suffixes and its greatest size.
_PICTURE = ("PNG, JPEG, SVG or PDF", "png|jpe?g|svg|pdf", limits.LOGO_BYTES)
_FONT = (".ttf, .otf or .ttc", "ttf|otf|ttc|otc", limits.FONT_BYTES)
_PAGE = (".toml", "toml", limits.STORED_FILE_BYTES)
_LONGEST_NAME = 255
PROFILE_FACTS = {
    "name": "issuer_name",
    "code": "issuer",
    "language": "language",
    "second_language": "second_language",
}


class IssuerProfile(SharedElements):
    """A team's values for any design. An empty attribute leaves the design's value unchanged."""

    id: str = ""  # its file's name, by which a design remembers it
    name: str = ""
    code: str = ""
    language: str = ""
    second_language: str = ""
    key: str = ""
    provider: str = ""
    settings: Texts = {}
    facts: Texts = {}  # such as the issuing office
    logo: PictureBytes = b""
    wording: dict[Caseless, Words] = {}  # by language
    colours: Colours = {}
    fonts: Fonts = Fonts()
    waivers: tuple[Waiver, ...] = Field(default=(), alias="waiver", max_length=limits.FRAMES)
    page: str | PageDesign = ""  # a page design, or its id
    pictures: Annotated[dict[str, PictureBytes], Field(max_length=limits.PICTURES)] = {}  # beside the logo

    @property
    def brand(self) -> Brand:
        return Brand(colours=self.colours, fonts=self.fonts)

    @field_validator("page", mode="before")
    @classmethod
    def _check_page(cls, page: Any) -> Any:
        if isinstance(page, str) and page.strip().lower().endswith(".toml"):
            raise InputError(
                "a page's file must lie in the profile's own folder. Name it as page = \"FILE\" at the top."
            )
        return page if isinstance(page, str) else PageDesign.checked(page)

    @field_validator("settings")
    @classmethod
    def _check_settings(cls, settings: dict[str, str]) -> dict[str, str]:
        for page in (value for name, value in settings.items() if _spelt(name) == "page"):
            cls._check_page(page)
        set_options(Design(), settings)
        return settings

    @field_validator("facts")
    @classmethod
    def _check_facts(cls, facts: dict[str, str]) -> dict[str, str]:
        """Check the shipped facts. Other names may be a design's own facts, and are checked when applied."""
        catalogue = standard_catalogue()
        checked_facts({path: text for path, text in facts.items() if catalogue.find(path)}, catalogue)
        return facts


def apply_profile(design: Design, profile: IssuerProfile) -> Design:
    """The profile wins over all that the design has. `family.updating` keeps a design's own changes."""
    design = take(design, as_taken(profile, design))
    fonts = design.brand.fonts if profile.fonts == Fonts() else profile.fonts
    files = {"brand": design.brand.changed(fonts=fonts), "pictures": design.pictures | pictures_of(profile)}
    return design.model_copy(update=files)


def as_taken(profile: IssuerProfile, design: Design) -> Taken:
    facts = {fact: value for name, fact in PROFILE_FACTS.items() if (value := getattr(profile, name))}
    options = {_spelt(name): value for name, value in profile.settings.items() if _spelt(name) != "page"}
    options |= {f"barcode.{name}": value for name in ("key", "provider") if (value := getattr(profile, name))}
    page, waivers = _page_of(profile)[0], dict[str, dict[str, str]]()
    for each in profile.waivers:
        waivers.setdefault(each.rule, {})[each.where] = each.reason
    return Taken.checked(
        profile.elements
        | {
            "profile": profile.id,
            "facts": checked_facts(_without_flex(profile.facts) | facts, design.catalogue)
            | {path: text for path, text in profile.facts.items() if path.lower().startswith(FLEX)},
            "options": ({"paper.kind": "a4"} if page and page.size != "coupon" else {}) | options,
            "colours": profile.colours,
            "wording": profile.wording,
            "waivers": waivers,
            "fonts": fonts_digest(profile.fonts),
            "pictures": {name: digest(data) for name, data in pictures_of(profile).items()},
            "page": page,
        }
    )


def take(design: Design, taken: Taken) -> Design:
    """The design with all of a profile but its fonts and pictures."""
    pages = {"page": design.page, "coupon_page": design.coupon_page}
    if taken.page:
        pages["coupon_page" if taken.page.size == "coupon" else "page"] = taken.page
    if taken.frames:  # also on another paper, for the day when a4 is chosen
        pages["page"] = taken.on_page(pages["page"] or classic_page())
    if taken.coupon_frames:
        pages["coupon_page"] = taken.on_page(pages["coupon_page"] or NO_COUPON_FRAMES)
    coupons = (each.model_copy(update={"layout": taken.on_layout(each.layout)}) for each in design.coupons)
    wording = {code: design.wording.get(code, {}) | words for code, words in taken.wording.items()}
    brand = design.brand.changed(colours=design.brand.colours | taken.colours)
    own = {"coupons": tuple(coupons), "wording": design.wording | wording, "brand": brand, "taken": taken}
    own["waivers"] = with_reasons(design.waivers, reasons_in(taken))
    return set_options(set_facts(design.model_copy(update=own | pages), taken.facts).design, taken.options)


def reasons_in(taken: Taken) -> dict[tuple[str, str], str]:
    return {(rule, where): reason for rule, each in taken.waivers.items() for where, reason in each.items()}


def with_reasons(
    waivers: Iterable[Waiver], reasons: Mapping[tuple[str, str], str | None]
) -> tuple[Waiver, ...]:
    """The reasons are by rule and place. Without one, that waiver is taken back."""
    merged = {**{(each.rule, each.where): each.reason for each in waivers}, **reasons}
    return tuple(
        Waiver.checked({"rule": rule, "where": where, "reason": reason})
        for (rule, where), reason in merged.items()
        if reason
    )


def pictures_of(profile: IssuerProfile) -> dict[str, bytes]:
    return _page_of(profile)[1] | profile.pictures | ({LOGO: profile.logo} if profile.logo else {})


def pictures_for(profile: IssuerProfile, design: Design) -> dict[str, bytes]:
    """The design's pictures that the profile's elements and page show, but for the logo."""
    names = {each.attributes.get("picture") for group in profile.elements.values() for each in group}
    if isinstance(page := profile.page, PageDesign):
        names |= {page.letterhead, page.underlay, *(frame.picture for frame in page.frames)}
    return {name: data for name, data in design.pictures.items() if name in names - {LOGO}}


def digest(data: bytes) -> str:
    return sha256(data).hexdigest()[:16]


def fonts_digest(fonts: Fonts) -> str:
    parts = (digest(value) if isinstance(value, bytes) else str(value) for _, value in fonts)
    return "" if fonts == Fonts() else digest(" ".join(parts).encode())


def _spelt(option: str) -> str:
    """An entry of a table, such as barcode.dynamic.PATH, keeps its letter case."""
    return option.strip() if option.count(".") > 1 else option.strip().lower()


def _without_flex(facts: dict[str, str]) -> dict[str, str]:
    return {path: text for path, text in facts.items() if not path.lower().startswith(FLEX)}


def _page_of(profile: IssuerProfile) -> tuple[PageDesign | None, dict[str, bytes]]:
    page = profile.page or next((v for name, v in profile.settings.items() if _spelt(name) == "page"), "")
    return (page, {}) if isinstance(page, PageDesign) else load_page(page) if page else (None, {})


def profile_of(design: Design) -> IssuerProfile:
    """With the design's own words and page design, and the elements that it took from a profile."""
    content: dict[str, object] = {name: design.facts.get(fact, "") for name, fact in PROFILE_FACTS.items()}
    entered = design.facts.keys() - unchanged_samples(design)
    office = {
        path: text for path, text in design.facts.items() if path.startswith("office_") and path in entered
    }
    wording = {
        code: own
        for code, words in design.wording.items()
        if (own := dict(words.items() - words_of(code, {}).items()))
    }
    profile = IssuerProfile.checked(
        content
        | design.taken.elements
        | {"key": design.barcode.key, "provider": design.barcode.provider, "facts": office}
        | {
            "settings": design.settings.model_dump(exclude_defaults=True),
            "logo": design.pictures.get(LOGO, b""),
            "colours": design.brand.colours,
            "fonts": design.brand.fonts,
            "wording": {code: dict(sorted(words.items())) for code, words in wording.items()},
            "page": design.own_page or "",
            "waivers": with_reasons((), reasons_in(design.taken)),
        }
    )
    return profile.changed(pictures=pictures_for(profile, design))


def profile_names() -> list[str]:
    return sorted(path.stem for path in home("issuers").glob("*.toml"))


def example_names() -> list[str]:
    """The made-up railways that ship with the product. A stored profile of the same name wins."""
    return sorted(path.stem for path in shipped("resources", "issuers").glob("*.toml"))


def profile_file(name: str) -> Path:
    """Of a stored or example profile by its name, or else the file that is named."""
    stored = profile_names()
    names = [*stored, *example_names()]
    folder = home("issuers") if name in stored else shipped("resources", "issuers")
    path = folder / f"{name}.toml" if name in names else Path(name)
    if name not in names and path.suffix != ".toml":
        raise unknown("issuer profile", name, names, Remedy.SAVE_ISSUER)
    return path


def load_profile(name: str) -> IssuerProfile:
    """By its name or its file. The files that a profile names lie in its own folder."""
    path = profile_file(name)
    data = read_bytes(path, limits.STORED_FILE_BYTES)
    content = parse_toml(data, str(path)) | {"id": path.stem}
    pictures: dict[str, bytes] = {}
    if isinstance(page := content.get("page"), str) and page.lower().endswith(".toml"):
        _file_beside(path, "page", page, _PAGE)
        content["page"], pictures = load_page(str(path.parent / page))
    if not isinstance(files := content.pop("picture_files", {}), dict) or len(files) > limits.PICTURES:
        raise InputError(
            f"{path}: picture_files should be a table of up to {limits.PICTURES} names and files."
        )
    pictures |= {key: _file_beside(path, "picture_files", file, _PICTURE) for key, file in files.items()}
    if pictures and isinstance(held := content.get("pictures", {}), dict):
        content["pictures"] = pictures | held
    for logo in [content.pop(key) for key in list(content) if key.lower().replace("-", "_") == "logo_file"]:
        content["logo"] = _file_beside(path, "logo_file", logo, _PICTURE)
    for fonts in (table for key, table in content.items() if key.lower() == "fonts" and type(table) is dict):
        for style, value in fonts.items():
            # A saved profile holds the font itself, as Base64, which has no dot and is long.
            is_name = isinstance(value, str) and value and ("." in value or len(value) < _LONGEST_NAME)
            if is_name and style.lower().replace("-", "_") in FONT_STYLES:
                fonts[style] = _file_beside(path, f"fonts.{style}", value, _FONT)
    return IssuerProfile.checked(content, str(path), data)


def _file_beside(profile: Path, key: str, name: Any, kind: tuple[str, str, int]) -> bytes:
    what, suffixes, limit = kind
    plain = isinstance(name, str) and re.fullmatch(rf"[^/\\:\0]+\.({suffixes})", name, re.IGNORECASE)
    if not plain or (profile.parent / name).is_symlink():
        raise InputError(f"{profile}: {key} must name a {what} file in the profile's own folder.")
    return read_bytes(profile.parent / name, limit)


def save_profile(profile: IssuerProfile, name: str) -> Path:
    path = profile_path(home("issuers"), name)
    _write(path, _content(profile))
    return path


def save_changes(profile: IssuerProfile, name: str) -> Path:
    """Store a changed profile where it came from. It goes on naming the files that it hasn't replaced.

    An example becomes the team's own, under the same name.
    """
    path = profile_file(name)
    if path.parent == shipped("resources", "issuers"):
        return save_profile(profile, path.stem)
    old, new = _content(load_profile(name)), _content(profile)
    stale = {key for key in old | new if old.get(key) != new.get(key)}
    stale |= {"pictures"} if "page" in stale else set()  # a page's file may have brought them
    spellings = {"logo_file": "logo", "picture_files": "pictures"} | {
        name: field.alias for name, field in IssuerProfile.model_fields.items() if field.alias
    }
    kept = {
        key: value
        for key, value in read_toml(path).items()
        if spellings.get(spelt := key.lower().replace("-", "_"), spelt) not in stale
    }
    _write(path, kept | {key: value for key, value in new.items() if key in stale})
    return path


def _content(profile: IssuerProfile) -> dict[str, Any]:
    content = profile.model_dump(by_alias=True, exclude_defaults=True, exclude={"id"})
    return {
        key: content[key] for key in sorted(content, key=lambda key: key in ("logo", "fonts", "pictures"))
    }


def _write(path: Path, content: dict[str, Any]) -> None:
    if len(data := toml_bytes(content)) > limits.STORED_FILE_BYTES:
        raise InputError(
            f"The profile would be larger than {limits.STORED_FILE_BYTES // limits.MB} MB. Use smaller pictures."
        )
    write_bytes(path, data)
