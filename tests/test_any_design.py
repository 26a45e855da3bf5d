"""Whole designs, changed at random, through issuing and every output. Only our own errors may come out."""

import tomllib
from contextlib import suppress
from functools import cache
from pathlib import Path

import tomli_w
from hypothesis import given, settings
from hypothesis import strategies as st

from designer.jobs.exporting.export import export
from designer.jobs.review.diff import diff
from designer.jobs.review.specification import write_sheet
from designer.jobs.runs.run import Run
from designer.models.design.layout import Field, Layout, Shape
from designer.models.design.settings import Barcode, Paper, Settings
from designer.models.design.texts.placeholders import FORMATS
from designer.models.edits.edits import set_facts
from designer.models.face.used_facts import facts_used
from designer.models.facts.catalogue import standard_catalogue
from designer.models.library.design_files import design_bytes, parse_design, read_design
from designer.models.library.templates import load_template, templates
from designer.print.outputs.contract import OutputOptions
from designer.print.outputs.registry import OUTPUTS
from designer.support.errors import DesignerError

FIXTURE = Path(__file__).parent / "fixtures/format-1/design.rct2"
FACTS = standard_catalogue().facts
WORDS = [
    "",
    " ",
    "0",
    "-1",
    "999999999",
    "x" * 300,
    "a\nb\n\nc",
    "ß",
    "İ",
    "٣",
    "²",
    "中",
    "😀",
    "e\u0301\u0301",
    "@",
    "@x",
]
WORDS += [
    "*",
    "{",
    "%s",
    "\\",
    "\uffff",
    "1080",
    "AB",
    "en",
    "xx",
    "legs",
    "adults",
    "via",
    "carriers",
    "logo",
    "1 2-9",
]
VALUES = {
    "count": ["0", "1", "6", "99", "100", "255", "256", "65536", "999999999"],
    "money": ["0", "0.01", "999999999999.99"],
    "date": ["1800-01-01", "1900-12-31", "2999-12-31", "2028-02-29", "today", "today-99999", "today+99999"],
    "moment": ["1800-01-01T00:00+15:00", "2999-12-31T23:59-15:00", "today-1 00:00z", "today+999 1:01+00:07"],
    "flag": ["yes", "no"],
    "route": ["*", "<1>", "<1><2>", "(<1>/<2>)", "A=1*B=2", "(A=8500010/(B=99999999999/C=0))<0>", "Ł*" * 99],
}  # fmt: skip
one_of, words = st.sampled_from, st.sampled_from(WORDS)
paths = st.builds(lambda path, item: path.replace("*", item), one_of(sorted(FACTS)), one_of("11129"))
names = (
    paths
    | one_of(sorted(FACTS))
    | one_of(["void", "item", "carriers", "countries", "legs", "@ticket", "@adult(via)"])
)
texts = st.lists(
    words | st.builds("{{{}:{}}}".format, names, one_of(sorted(FORMATS))) | names.map("{{?{{{}}}?}}".format),
    max_size=3,
).map("".join)
cells = one_of(["A1", "R72", "S1:S72", "A1:R72", "Z999", "A1:Z999", "G14:G30", "O70:P80", "B2:R2"])
repeats = st.fixed_dictionaries(
    {"over": names | words},
    optional={"rows": one_of([2, 19]), "columns": st.just(3), "row_step": st.just(18), "first": st.just(999)},
)


@st.composite
def facts(draw):
    path = draw(one_of(sorted(FACTS)))
    usual = FACTS[path].choices or VALUES.get(FACTS[path].type, WORDS)
    return path.replace("*", draw(one_of("11129"))), draw(one_of([*usual, ""]))


def attributes(model, required=None, **special):
    """Values of the right type, so that most designs get past the file's checks."""
    by_type = {bool: st.booleans(), str: words, float: one_of([0, 0.001, 1, 4]), int: one_of([0, 1, 32])}
    optional = {
        name: one_of(model.choices(name)) if model.choices(name) else by_type.get(field.annotation)
        for name, field in model.model_fields.items()
    } | special
    free = sorted(
        name for name, values in optional.items() if values is not None and name not in (required or {})
    )
    return st.lists(one_of(free), max_size=3).flatmap(
        lambda chosen: st.fixed_dictionaries({name: optional[name] for name in chosen} | (required or {}))
    )


millimetres = one_of([0, 0.001, 20, 150])
records = st.fixed_dictionaries(
    {"id": words | st.just("9990AB")}, optional={"text": texts, "hex": words, "version": words}
)
CHANGES = {
    "settings": attributes(Settings),
    "paper": attributes(Paper, symbol_size=millimetres, symbol_top=millimetres, grid_left=millimetres),
    "barcode": attributes(
        Barcode,
        {"kind": one_of(Barcode.choices("kind"))},
        key=one_of(["TT002", "TT004", "x"]),
        records=st.lists(records, max_size=2),
        head_elements=st.dictionaries(one_of(["ticket_key", "time", "language"]), words),
        dynamic=st.dictionaries(words | st.just("validityDuration"), words, max_size=1),
    ),
}
FIELD = attributes(
    Field,
    {"name": st.just("added"), "at": cells, "text": texts},
    otherwise=texts,
    when=names,
    repeat=repeats,
    more=st.lists(cells, max_size=2),
)
SHAPE = attributes(Shape, {"name": st.just("drawn"), "at": cells}, when=names, repeat=repeats)
LAYOUT = attributes(
    Layout,
    follows=st.dictionaries(paths, paths, max_size=2),
    allows=st.dictionaries(names, st.just([]), max_size=1),
    symbol_areas=st.lists(cells, max_size=2),
)
COUPON = st.fixed_dictionaries(
    {},
    optional={
        "reverse": texts,
        "continues": one_of(["legs", "carriers", "x"]),
        "copies": one_of(["children", "via"]),
    },
)


@cache
def start(name):
    design = load_template(name) if name else read_design(FIXTURE).changed(pictures={})
    return design, design_bytes(design).decode()


@st.composite
def designs(draw):
    name = draw(one_of(["", *(each.id for each in templates() if each.kind != "team")]))
    original, text = start(name)
    content = tomllib.loads(text)
    content["facts"] |= dict(draw(st.lists(facts(), max_size=6)))
    for table, changes in CHANGES.items():
        content[table] |= draw(changes)
    coupon = draw(one_of(content["coupon"]))
    layout = coupon.setdefault("layout", {})
    layout["field"] = [*layout.get("field", ()), *draw(st.lists(FIELD, max_size=1))]
    layout["shape"] = [*layout.get("shape", ()), *draw(st.lists(SHAPE, max_size=1))]
    if draw(st.booleans()):
        coupon |= draw(COUPON)
        layout |= draw(LAYOUT)
    for count in ("adults", "children", "passengers", "members"):  # thousands of countermarks only take time
        if len(content["facts"].get(count, "")) > 1 and any("copies" in each for each in content["coupon"]):
            content["facts"][count] = "3"
    return original, tomli_w.dumps(content).encode()


@settings(max_examples=settings.default.max_examples // 2)
@given(designs(), one_of([*OUTPUTS, "sheet", "diff"]), st.lists(facts(), max_size=2))
def test_any_design_gives_a_file_or_our_own_error(tmp_path_factory, made, output, changes):
    original, data = made
    path = tmp_path_factory.mktemp("any") / f"out{output if output in OUTPUTS else '.pdf'}"
    with suppress(DesignerError):
        design = set_facts(parse_design(data, "any.rct2"), dict(changes)).design
        facts_used(design)
        if output == "sheet":
            write_sheet(design, path)
        elif output == "diff":
            diff(original, design).write_picture(path)
        else:
            export(Run(design, force=True), path, OutputOptions(dpi=150))
        assert any(path.parent.iterdir())
        return
    assert not any(path.parent.iterdir())
