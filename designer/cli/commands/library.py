"""The commands that list what there is, and keep a team's templates and issuer profiles."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from designer.cli.options import AsJson, option, takes_unsigned_run
from designer.cli.report import say, say_json, say_problem, say_table

if TYPE_CHECKING:
    from designer.jobs.runs.run import Run

app = typer.Typer()
templates_app = typer.Typer(invoke_without_command=True)
issuers_app = typer.Typer(invoke_without_command=True)
app.add_typer(templates_app, name="templates")
app.add_typer(issuers_app, name="issuers")


@templates_app.callback()
def templates(context: typer.Context, as_json: AsJson = False) -> None:
    """List the templates, or add a team's own."""
    from designer.models.library import templates as library

    if context.invoked_subcommand:
        return
    listed = library.templates()
    for problem in filter(None, (template.problem for template in listed)):
        say_problem("warning", problem)
    usable = [template for template in listed if not template.problem]
    if as_json:
        say_json([each.as_json() for each in usable])
    else:
        say_table((each.id, each.title, each.clause, each.kind.replace("document", "")) for each in usable)


@templates_app.command("save")
@takes_unsigned_run
def save_template(
    run: "Run",
    name: Annotated[str, typer.Argument(metavar="ID", help="The new template's id.")],
    title: Annotated[str, option("--title", help="Its title in the gallery.")] = "",
    folder: Annotated[
        Path | None, option("--folder", help="The team's folder, which is listed from now on.")
    ] = None,
    as_page: Annotated[bool, option("--as-page", help="Store only its page design, for --page.")] = False,
) -> None:
    """Store a design as a team's template, or its page as a team's page design."""
    from designer.models.design.page_files import save_page
    from designer.models.library import templates as library

    design = run.single("templates save").design
    if as_page:
        path = save_page(design, name, title, folder)
        say(f"Wrote {path}. Choose it with --page {path if folder else name}.")
        return
    say(f"Wrote {library.save_template(design.changed(title=title or design.title), name, folder)}.")


@templates_app.command("add-folder")
def add_folder(folder: Path) -> None:
    """List the .rct2 files of a team's folder as templates."""
    from designer.models.library import templates as library

    library.add_template_folder(folder)
    say(f"The designs in {folder} are now listed as templates.")


@issuers_app.callback()
def issuers(context: typer.Context) -> None:
    """List the issuer profiles, or store one."""
    from designer.models.library.issuer_profiles import example_names, profile_names

    if not context.invoked_subcommand:
        say(
            "\n".join(profile_names())
            or 'There is no profile yet. Store one with "rct2-designer issuers save".'
        )
        say(f"Examples that ship with the program: {', '.join(example_names())}.", err=True)


@issuers_app.command("save")
@takes_unsigned_run
def save_issuer(run: "Run", name: Annotated[str, typer.Argument(help="The new profile's name.")]) -> None:
    """Store a design's issuer, brand, wording, page, key and settings as a profile."""
    from designer.models.library.issuer_profiles import profile_of, save_profile

    say(f"Wrote {save_profile(profile_of(run.single('issuers save').design), name)}.")


@app.command()
def facts(
    source: Annotated[
        str | None, typer.Argument(help="A design or template; without one, every fact.")
    ] = None,
) -> None:
    """List the facts that --set and a table's columns can name."""
    from designer.jobs.runs.run import open_source
    from designer.models.face.used_facts import facts_used
    from designer.models.facts.catalogue import standard_catalogue

    design = open_source(source) if source else None
    rows = []
    for fact in facts_used(design) if design else standard_catalogue().facts.values():
        name = fact.name if design or not fact.short else f"{fact.path}, {fact.short}"
        value = design.facts.get(fact.name, "") if design else ""
        rows.append((name, fact.label, fact.type, value or " | ".join(fact.choices)))
    say_table(rows)


@app.command()
def settings(source: Annotated[str, typer.Argument(help="A design or template.")] = "ticket") -> None:
    """List what --setting can name, with the values and the choices."""
    from designer.jobs.runs.run import open_source
    from designer.models.design.page_files import page_files, page_in_use
    from designer.models.facts.values import value_text

    design, rows = open_source(source), []
    for prefix, group in (("", design.settings), ("barcode.", design.barcode), ("paper.", design.paper)):
        for name, value in group:
            if not isinstance(value, tuple | dict):
                choices = ("yes", "no") if isinstance(value, bool) else filter(None, group.choices(name))
                rows.append((prefix + name, value_text(value), " | ".join(choices)))
    page = page_in_use(design)
    width, height = page.paper_size
    rows += [
        ("page", page.id, " | ".join(page_files())),
        ("page.size", page.size, "a4 | letter | own"),
        ("page.width", f"{width:g}", ""),
        ("page.height", f"{height:g}", ""),
    ]
    say_table(rows)
