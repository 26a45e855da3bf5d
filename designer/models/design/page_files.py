"""Page designs as files: the shipped ones, and a team's own in its folder `pages`."""

import re
from functools import cache
from pathlib import Path
from typing import Any

from designer.models.design.design import LOGO, Design, PictureBytes
from designer.models.design.page import NO_COUPON_FRAMES, PageDesign
from designer.support import limits
from designer.support.data_folders import home, shipped
from designer.support.errors import InputError, choose, suggest
from designer.support.storage import make_folder, parse_toml, read_bytes, read_toml, toml_bytes, write_bytes

CLASSIC = "classic"  # what the paper a4 has unless the design holds another page
_PICTURE_FILE = re.compile(r"[^/\\:\0]+\.(png|jpe?g|svg|pdf)", re.IGNORECASE)
_ID = re.compile(r"[a-z0-9][a-z0-9_-]{0,63}")


class PageFile(PageDesign):
    """A page design with the pictures that it uses, but for the logo, which is the issuer's."""

    pictures: dict[str, PictureBytes] = {}


def page_files() -> dict[str, Path]:
    """By id. A team's page wins over a shipped one that a later release gives the same id."""
    return _shipped_files() | {path.stem.lower(): path for path in sorted(home("pages").glob("*.toml"))}


def page_titles() -> dict[str, str]:
    """Each id with its title. A page that can't be opened is listed by its id."""
    titles = {}
    for name in page_files():
        try:
            titles[name] = load_page(name)[0].title or name
        except InputError:
            titles[name] = name
    return titles


def load_page(name: str) -> tuple[PageDesign, dict[str, bytes]]:
    """A page design and its pictures, by its id or its file."""
    name, files = name.strip(), page_files()
    path = Path(name) if name.lower().endswith(".toml") else files.get(name.lower())
    if not path:
        hint = suggest(name, files) or f" Use one of {', '.join(files)}, or name a .toml file."
        raise InputError(f'There is no page design "{name}".{hint}', where="page")
    return _shipped_page(path.stem) if path in _shipped_files().values() else _read(path)


def classic_page() -> PageDesign:
    return _shipped_page(CLASSIC)[0]


def page_in_use(design: Design) -> PageDesign:
    """The page design of the paper that the design has."""
    if design.paper.kind == "a4":
        return design.page or classic_page()
    return design.coupon_page or NO_COUPON_FRAMES


def save_page(design: Design, name: str, title: str = "", folder: Path | None = None) -> Path:
    """Store the page in use as a team's own. One in another folder is chosen by its file."""
    if not _ID.fullmatch(name):
        raise InputError(
            f"\"{name}\" can't be a page's id: use small letters, digits and -, as in summer-2027."
        )
    if name in _shipped_files():
        raise InputError(f'"{name}" is the id of a shipped page design. Choose another.')
    page = page_in_use(design)
    if not page.frames and not page.letterhead:
        raise InputError("The design has no frames to save. Choose a page design or add a frame first.")
    used = {page.letterhead, page.underlay, *(each.picture for each in page.frames if each.kind == "picture")}
    pictures = {key: data for key, data in design.pictures.items() if key in used - {LOGO}}
    is_named = page.title and not (
        page.id in _shipped_files() and page.title == _shipped_page(page.id)[0].title
    )
    title = title or (page.title if is_named else name)
    stored = PageFile.checked(dict(page) | {"id": "", "title": title, "pictures": pictures})
    data = toml_bytes(stored.model_dump(by_alias=True, exclude_defaults=True))
    if len(data) > limits.STORED_FILE_BYTES:
        raise InputError(
            f"The page would be larger than {limits.STORED_FILE_BYTES // limits.MB} MB. Use smaller pictures."
        )
    path = make_folder(folder or home("pages")) / f"{name}.toml"
    write_bytes(path, data)
    return path


@cache
def _shipped_files() -> dict[str, Path]:
    return {path.stem: path for path in sorted(shipped("templates", "rct2", "pages").glob("*.toml"))}


@cache
def _shipped_page(name: str) -> tuple[PageDesign, dict[str, bytes]]:
    return _checked(_shipped_content(name), _shipped_files()[name], b"")


def _shipped_content(name: str) -> dict[str, Any]:
    """A shipped frame takes what it doesn't say from the shared part of its name, or the one that it is `like`."""
    content = read_toml(_shipped_files()[name])
    parts = (
        read_toml(shipped("templates", "rct2", "pages", "parts", "frames.toml")) if name != CLASSIC else {}
    )
    return content | {
        "frame": [parts.get(frame.pop("like", frame["name"]), {}) | frame for frame in content["frame"]]
    }


def _read(path: Path) -> tuple[PageDesign, dict[str, bytes]]:
    data = read_bytes(path, limits.STORED_FILE_BYTES)
    content = parse_toml(data, str(path))
    if files := _popped(content, "picture_files", dict, path):
        pictures = {
            name: _file_beside(path, file) for name, file in list(files.items())[: limits.PICTURES + 1]
        }
        content["pictures"] = _popped(content, "pictures", dict, path) | pictures
    if "extends" in content:
        content, data = _extended(content, path), b""  # its lines no longer match the frames
    return _checked(content, path, data)


def _checked(content: dict[str, Any], path: Path, data: bytes) -> tuple[PageDesign, dict[str, bytes]]:
    stored = PageFile.checked(content, str(path), data)
    values = {name: getattr(stored, name) for name in PageDesign.model_fields}
    values["id"] = path.stem.lower()
    return PageDesign.model_construct(**values), stored.pictures


def _extended(own: dict[str, Any], path: Path) -> dict[str, Any]:
    """A shipped page design with the file's changes. A frame of the same name is changed attribute by attribute."""
    try:
        base = _shipped_content(choose("extends", str(own.pop("extends")), _shipped_files()))
        frames = {frame["name"]: frame for frame in base["frame"]}
        for name in _popped(own, "drop", list, path):
            gone = frames.pop(choose("drop", str(name), frames))
            for other in (each for each in frames.values() if gone["name"] in each.get("follows", ())):
                leaders = [
                    each for each in (*other["follows"], *gone.get("follows", ())) if each != gone["name"]
                ]
                other |= {"follows": leaders} if leaders else {"follows": [], "y": gone.get("y", 0)}
    except InputError as cause:
        raise cause.placed(str(path)) from cause
    for frame in _popped(own, "frame", list, path):
        if not isinstance(frame, dict) or not isinstance(name := frame.get("name"), str):
            raise InputError(f"{path}: each [[frame]] needs a name. Add it.")
        frames[name] = frames.get(name, {}) | frame
    return base | {"title": "", "about": ""} | own | {"frame": list(frames.values())}


def _popped(content: dict[str, Any], key: str, kind: type, path: Path) -> Any:
    if not isinstance(value := content.pop(key, kind()), kind):
        raise InputError(f"{path}: {key} should be a {'table' if kind is dict else 'list'}.")
    return value


def _file_beside(page: Path, name: object) -> bytes:
    if not isinstance(name, str) or not _PICTURE_FILE.fullmatch(name) or (page.parent / name).is_symlink():
        raise InputError(
            f"{page}: picture_files must name PNG, JPEG, SVG or PDF files in the page's own folder."
        )
    return read_bytes(page.parent / name, limits.LOGO_BYTES)
