"""Issuer profiles: a team's name, code, brand, languages, key and settings, for any template."""

import re
from pathlib import Path
from typing import Any

from pydantic import field_validator

from designer.models.design.brand import FONT_STYLES, Brand, Colours, Fonts
from designer.models.design.design import LOGO, Design, PictureBytes, Texts, checked_facts
from designer.models.design.wording import Words
from designer.models.edits.edits import set_facts, set_options
from designer.models.facts.catalogue import standard_catalogue
from designer.support import limits
from designer.support.data_folders import home, shipped
from designer.support.errors import InputError, unknown
from designer.support.remedies import Remedy
from designer.support.storage import parse_toml, profile_path, read_bytes, toml_bytes, write_bytes
from designer.support.stored_model import Caseless, Stored

# What a file is called, its suffixes and its greatest size.
_PICTURE = ("PNG, JPEG, SVG or PDF", "png|jpe?g|svg|pdf", limits.LOGO_BYTES)
_FONT = (".ttf, .otf or .ttc", "ttf|otf|ttc|otc", limits.FONT_BYTES)
_LONGEST_NAME = 255
_FACTS = {
    "name": "issuer_name",
    "code": "issuer",
    "language": "language",
    "second_language": "second_language",
}


class IssuerProfile(Stored):
    """A team's values for any design. An empty attribute leaves the design's value unchanged."""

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

    @property
    def brand(self) -> Brand:
        return Brand(colours=self.colours, fonts=self.fonts)

    @field_validator("settings")
    @classmethod
    def _check_settings(cls, settings: dict[str, str]) -> dict[str, str]:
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
    facts = {fact: value for name, fact in _FACTS.items() if (value := getattr(profile, name))}
    options = {f"barcode.{name}": value for name in ("key", "provider") if (value := getattr(profile, name))}
    design = set_options(set_facts(design, profile.facts | facts).design, profile.settings | options)
    brand = Brand(
        colours=design.brand.colours | profile.colours,
        fonts=design.brand.fonts if profile.fonts == Fonts() else profile.fonts,
    )
    wording = {code: design.wording.get(code, {}) | words for code, words in profile.wording.items()}
    pictures = design.pictures | {LOGO: profile.logo} if profile.logo else design.pictures
    return design.model_copy(
        update={"brand": brand, "wording": design.wording | wording, "pictures": pictures}
    )


def profile_of(design: Design) -> IssuerProfile:
    content: dict[str, object] = {name: design.facts.get(fact, "") for name, fact in _FACTS.items()}
    office = {path: text for path, text in design.facts.items() if path.startswith("office_")}
    return IssuerProfile.checked(
        content
        | {"key": design.barcode.key, "provider": design.barcode.provider, "facts": office}
        | {
            "settings": design.settings.model_dump(exclude_defaults=True),
            "logo": design.pictures.get(LOGO, b""),
            "colours": design.brand.colours,
            "fonts": design.brand.fonts,
        }
    )


def profile_names() -> list[str]:
    return sorted(path.stem for path in home("issuers").glob("*.toml"))


def example_names() -> list[str]:
    """The made-up railways that ship with the product. A stored profile of the same name wins."""
    return sorted(path.stem for path in shipped("resources", "issuers").glob("*.toml"))


def load_profile(name: str) -> IssuerProfile:
    """A stored or example profile by its name, or a file. `logo_file` and the fonts name files in its folder."""
    stored = profile_names()
    names = [*stored, *example_names()]
    folder = home("issuers") if name in stored else shipped("resources", "issuers")
    path = folder / f"{name}.toml" if name in names else Path(name)
    if name not in names and path.suffix != ".toml":
        raise unknown("issuer profile", name, names, Remedy.SAVE_ISSUER)
    data = read_bytes(path, limits.STORED_FILE_BYTES)
    content = parse_toml(data, str(path))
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
    write_bytes(path, toml_bytes(profile.model_dump(exclude_defaults=True)))
    return path
