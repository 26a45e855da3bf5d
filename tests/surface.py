"""What a program can rely on: commands, flags, JSON keys, ids and the API's names.

`fixtures/format-1/surface.txt` is what this module printed when release 1.0 ran it in an empty folder.
"""

import inspect
import json
from contextlib import redirect_stderr, redirect_stdout
from io import StringIO
from pathlib import Path

import typer

import designer
from designer.cli.app import run
from designer.cli.parsing import _app

DAY = "--set issued_at=2027-03-03T09:15+01:00 --set children=1"
BARCODES = ("tlb+fcb", "tlb", "fcb", "dosipas", "ssb", "ssb2", "elb")
# Each call with its exit status. The keys of those that end with --json are kept.
CALLS = [
    *((f"export ticket-reservation {DAY} --barcode {kind} -o {kind}.bin", 0) for kind in BARCODES),
    *((f"inspect {kind}.bin --json", 0) for kind in BARCODES),
    *((f"export ticket-reservation {DAY} -o ticket.{suffix}", 0) for suffix in ("pdf", "atb", "stripe")),
    *((f"inspect ticket.{suffix} --json", 0) for suffix in ("pdf", "atb", "stripe")),
    ("inspect ticket.pdf --at 2031-01-01T10:00 --json", 1),
    (f"check ticket --set to_name={'W' * 40} --json", 1),
    ("diff ticket ticket-reservation --json", 0),
    ("diff tlb+fcb.bin dosipas.bin --json", 0),
    ("margin ticket-reservation --barcode ssb2 --json", 0),
    (f"deck ticket-reservation {DAY} --barcode ssb -o deck", 0),
    ("score deck results.csv --json", 1),
    ("export ticket-reservation --barcode ssb --fault ssb-seal-in-der -o der.bin", 0),
    ("keys new 00042 --json", 0),
    ("keys list --json", 0),
    ("print --stock --count 2 --printer atb --to file:stock.atb", 0),
    ("jobs --json", 0),
    ("stations search Bern --json", 0),
    *((f"{listing} --json", 0) for listing in ("templates", "faults", "printers")),
]


def said(line, status=0):
    with redirect_stdout(StringIO()) as out, redirect_stderr(StringIO()) as err:
        assert run(line.split()) == status, f"{line}\n{out.getvalue()}{err.getvalue()}"
    return out.getvalue()


def flags(command, path="rct2-designer"):
    yield f"command {path}"
    places = [each for each in command.params if each.param_type_name == "argument"]
    for count in range(sum(each.required for each in places), len(places) + 1):
        yield f"command {path} with {count} arguments"
    for option in command.params:
        if option not in places:
            kind = "switch" if option.is_flag else "repeatable" if option.multiple else "value"
            yield from (f"flag {path} {name}: {kind}" for name in (*option.opts, *option.secondary_opts))
    for name, inner in getattr(command, "commands", {}).items():
        yield from flags(inner, f"{path} {name}")


def keys(value, path=""):
    if isinstance(value, dict):
        for key, item in value.items():
            yield from keys(item, f"{path}.{key}")
    elif isinstance(value, list):
        yield f"{path}: list"
        for item in value:
            yield from keys(item, f"{path}[]")
    else:
        yield f"{path}: {'number' if type(value) in (int, float) else type(value).__name__}"


def json_keys():
    for line, status in CALLS:
        if line.startswith("score"):
            manifest = json.loads(Path("deck/manifest.json").read_bytes())
            yield from (f"json manifest {key}" for key in keys(manifest))
            yield from (f"id faults {case['id']}" for case in manifest["cases"])  # --fault takes these too
            rows = (f"{case['id']},accept\n" for case in manifest["cases"][1:])
            Path("results.csv").write_text("id,verdict\n" + "".join(rows))
        output = said(line, status)
        if line.endswith("--json"):
            listed, command = json.loads(output), line.split()[0]
            yield from (f"json {command} {key}" for key in keys(listed))
            if command in ("templates", "faults", "printers"):
                yield from (f"id {command} {each.get('id') or each['name']}" for each in listed)


def names():
    for listing in ("facts", "settings"):
        rows = (row.split() for row in said(listing).splitlines())
        yield from (f"id {listing} {row[0]}" for row in rows if row and row[0][0].islower())
    for name in designer.__all__:
        value = getattr(designer, name)
        if inspect.isclass(value):
            bases = (each.__name__ for each in value.__mro__ if each.__name__ in designer.__all__)
            yield from (f"api {name} is a {base}" for base in bases)
            continue
        for place, each in enumerate(inspect.signature(value).parameters.values()):
            default = "" if each.default is each.empty else f"={each.default!r}"
            yield f"api {name}({each.name}{default})" + (
                f" at {place}" if each.kind != each.KEYWORD_ONLY else ""
            )
    design, (finding, *_) = (
        designer.load("ticket"),
        designer.check(designer.edit("ticket", {"last_name": "W" * 40})),
    )
    attributes = {
        "Design": (design, "title facts flex"),
        "Finding": (finding, "severity rule clause where message as_json"),
        "template": (designer.templates()[0], "id title clause kind"),
    }
    for kind, (value, listed) in attributes.items():
        yield from (f"api {kind}.{name}" for name in listed.split() if hasattr(value, name))


def surface():
    return {*flags(typer.main.get_command(_app(""))), *json_keys(), *names()}


if __name__ == "__main__":
    print(*sorted(surface()), sep="\n")
