"""The branded examples: a shipped template with a made-up railway's profile, and perhaps a page design."""

from functools import cache
from typing import Any

from designer.models.design.design import Design
from designer.models.edits.page_edits import choose_page
from designer.models.library.issuer_profiles import apply_profile, load_profile
from designer.models.library.templates import Template, load_template
from designer.support.data_folders import shipped
from designer.support.storage import read_toml


def examples() -> list[Template]:
    return [
        Template(name, each["title"], kind="example", about=each["about"]) for name, each in recipes().items()
    ]


def load_example(name: str) -> Design:
    recipe = recipes()[name]
    profile = load_profile(str(shipped("resources", "issuers", f"{recipe['profile']}.toml")))
    design = apply_profile(load_template(recipe["template"]), profile)
    return choose_page(design, recipe["page"]) if "page" in recipe else design


@cache
def recipes() -> dict[str, Any]:
    return read_toml(shipped("resources", "examples.toml"))
