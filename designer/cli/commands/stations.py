"""The commands that search and import stations."""

from typing import Annotated

import typer

from designer.cli.options import AsJson, option
from designer.cli.report import say, say_findings, say_json, say_table
from designer.support.text import counted

app = typer.Typer()
stations = typer.Typer(help="Search the stations, or import a list of your own.")
app.add_typer(stations, name="stations")


@stations.command()
def search(
    text: Annotated[
        list[str], typer.Argument(metavar="TEXT", help="The start of a name, of its words, or of a code.")
    ],
    limit: Annotated[int, option("--limit", metavar="N", help="Show at most so many: 20 unless given.")] = 20,
    as_json: AsJson = False,
) -> None:
    """Find stations, without regard to accents."""
    from designer.models.facts.stations import search_stations

    found = search_stations(" ".join(text), limit)
    if as_json:
        say_json([station._asdict() for station in found])
    elif found:
        rows = ((each.code, each.alpha, each.country, each.short, each.name) for each in found)
        say_table([("UIC", "Letters", "Country", "On the ticket", "Name"), *rows])
    else:
        say('No station matches. "rct2-designer stations import" adds a list.')


@stations.command("import")
def import_(
    table: Annotated[
        str, typer.Argument(metavar="TABLE", help="With the columns name and uic; - is standard input.")
    ],
    encoding: Annotated[str, option("--encoding", metavar="NAME", help="Of a CSV that isn't UTF-8.")] = "",
) -> None:
    """Import a station list, in place of the one imported before."""
    from designer.jobs.stations import import_stations
    from designer.models.tables import TableOptions

    done = import_stations(table, TableOptions(encoding=encoding))
    say_findings(done.findings)
    say(f"Imported {counted(done.count, 'station')}.")
