"""Builds the shipped templates from their files and shared blocks."""

from functools import cache
from pathlib import Path
from typing import Any

from designer.models.design.design import Design
from designer.models.design.layout import Layout
from designer.models.design.obligations import with_obligations
from designer.models.design.samples import with_samples_marked
from designer.support.data_folders import shipped
from designer.support.errors import InputError
from designer.support.storage import read_toml

LISTING_KEYS = ("about", "keyword", "usual", "typical")  # of the template, and no part of its design
_COUPON_KEYS = ("reverse",)
_LAYOUT_KEYS = {field.alias or name for name, field in Layout.model_fields.items()}


def shipped_template(name: str) -> Design | None:
    return _built(name) if name in shipped_files() else None


def blank_design() -> Design:
    """An empty grid, with the facts that every barcode needs."""
    content = template_content(_block("specimen"))
    facts, settings = content["facts"], content["settings"]
    return Design.checked({"title": "Blank grid", "facts": facts, "samples": facts, "settings": settings})


@cache
def shipped_files() -> dict[str, Path]:
    folder = shipped("templates", "rct2")
    return {path.stem: path for path in (*folder.glob("*.toml"), *folder.glob("sets/*.toml"))}


def _block(name: str) -> Path:
    return shipped("templates", "rct2", "blocks", f"{name}.toml")


@cache
def template_content(path: Path) -> dict[str, Any]:
    """A file with all that it includes. What comes later wins, down to a field's single attribute."""
    own = read_toml(path)
    bases = [shipped_files()[own.pop("extends")]] if "extends" in own else []
    bases += map(_block, own.pop("include", ()))
    dropped = set(own.pop("drop", ()))
    content: dict[str, Any] = {}
    for base in bases:
        content = _merged(content, template_content(base))
    content.pop("usual", None)  # a variant of the usual template is not usual itself
    for key in ("field", "shape"):
        content[key] = [each for each in content.get(key, ()) if f"{key}.{each['name']}" not in dropped]
    for key in ("facts", "follows"):
        table = content.get(key, {})
        content[key] = {name: value for name, value in table.items() if f"{key}.{name}" not in dropped}
    return _merged(content, own)


def _merged(base: dict[str, Any], over: dict[str, Any]) -> dict[str, Any]:
    merged = dict(base)
    for key, value in over.items():
        if key in ("field", "shape"):
            named = {element["name"]: element for element in base.get(key, ())}
            for element in value:
                named[element["name"]] = _merged(named.get(element["name"], {}), element)
            merged[key] = list(named.values())
        elif key == "blank":
            merged[key] = list(dict.fromkeys([*base.get(key, ()), *value]))
        else:
            merged[key] = base.get(key, {}) | value if isinstance(value, dict) else value
    return merged


def _layout(content: dict[str, Any]) -> dict[str, Any]:
    """Blocks serve many documents, so an element that cites no clause takes its template's `field_clause`."""
    layout = {key: value for key, value in content.items() if key in _LAYOUT_KEYS}
    cited = {"clause": content.get("field_clause", "")}
    return layout | {key: [cited | element for element in layout[key]] for key in ("field", "shape")}


@cache
def _built(name: str) -> Design:
    """A set takes its facts from its first coupon's template. A later coupon has those and its own alone."""
    own = template_content(shipped_files()[name])
    coupons = [dict(coupon) for coupon in own.get("coupon", [{"template": name}])]
    shared: dict[str, Any] = {}
    for coupon in coupons:
        template = coupon.pop("template")
        content = template_content(shipped_files()[template])
        if "product" not in content:
            raise InputError(
                f"The template {template} has no product. Name one from resources/products.toml."
            )
        layout = _layout(content) | {"template": template}
        coupon["layout"] = with_obligations(
            Layout.checked(_merged(layout, coupon.get("layout", {})), f"template {template}")
        )
        coupon |= {key: content[key] for key in _COUPON_KEYS if key in content and key not in coupon}
        shared = shared or content
    content = _merged(shared, own)
    others = {*_LAYOUT_KEYS, *_COUPON_KEYS, *LISTING_KEYS, "field_clause"}
    design = {key: value for key, value in content.items() if key not in others}
    built = Design.checked(design | {"title": own["title"], "coupon": coupons}, f"template {name}")
    return with_samples_marked(built, lambda fact, text: True)
