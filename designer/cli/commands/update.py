"""The command that brings saved designs up to a changed issuer profile."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from designer.cli.options import option
from designer.cli.report import say, say_findings, say_problem
from designer.support.findings import errors_in
from designer.support.text import counted, printable

if TYPE_CHECKING:
    from designer.jobs.updating import Planned

app = typer.Typer()


@app.command()
def update(
    files: Annotated[
        list[Path], typer.Argument(metavar="FILE...", help="Saved designs, or folders of them.")
    ],
    issuer_profile: Annotated[
        str, option("--issuer-profile", metavar="PROFILE", help="A stored profile's name, or its file.")
    ],
    dry_run: Annotated[bool, option("--dry-run", help="Say what would change, and write nothing.")] = False,
) -> None:
    """Bring saved designs up to a changed issuer profile. What a design changed for itself is kept."""
    from designer.issuing import IssuingContext
    from designer.jobs import updating
    from designer.models.family.updating import unused_names
    from designer.models.library.issuer_profiles import load_profile

    profile, context = load_profile(issuer_profile), IssuingContext()
    members = [updating.read_member(path) for path in updating.design_files(files)]
    plans = [updating.plan(member, profile, context) for member in members]
    for each in plans:
        _say_plan(each)
    for name in unused_names([each.design for each in plans], profile):
        say_problem(
            "warning", f'The profile changes "{name}", which none of the designs has. Check the name.'
        )
    count = sum(each.is_needed for each in plans) if dry_run else len(updating.write(plans))
    conflicts = sum(change.is_conflict for each in plans for change in each.changes)
    if conflicts:
        say("To put the whole profile over a design: new FILE --issuer-profile PROFILE -o FILE --force")
    summary = f"{'Would update' if dry_run else 'Updated'} {count} of {counted(len(plans), 'design')}"
    say(summary + (f", with {counted(conflicts, 'conflict')}." if conflicts else "."))
    if broken := sum(bool(errors_in(each.findings)) for each in plans):
        way_out = "Mend the profile, or add a [[waiver]] to it, and update again."
        say(f"That gives {counted(broken, 'design')} new errors. {way_out}", err=True)
        raise typer.Exit(1)


def _say_plan(planned: "Planned") -> None:
    state = "only its record of the profile changes" if planned.is_needed else "up to date"
    say(planned.member.name + ("" if planned.changes else f": {state}"))
    for change in planned.changes:
        title = change.key.title(planned.design)
        if change.is_conflict:
            kept = f"  {title}: conflict. It keeps its own {change.before}; the profile has {change.after}."
            typer.secho(printable(kept), fg="yellow")
        else:
            say(f"  {title}: {change.before} -> {change.after}")
    say_findings(planned.findings, err=False)
