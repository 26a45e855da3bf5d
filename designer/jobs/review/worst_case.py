"""Tries a design's worst case, and writes its contact sheet."""

from pathlib import Path

from designer.jobs.runs.run import Run
from designer.jobs.runs.workers import Progress
from designer.print.outputs.contract import OutputOptions
from designer.print.outputs.registry import render_file
from designer.qa.worst_case.contact_sheet import contact_sheet
from designer.qa.worst_case.trial import WorstCase, worst_case
from designer.support.errors import InputError
from designer.support.storage import write_bytes


def try_worst_case(run: Run, progress: Progress) -> WorstCase:
    run = run.single("check")
    return worst_case(run.design, run.context, progress)


def write_contact_sheet(result: WorstCase, path: Path) -> None:
    if path.suffix.lower() != ".pdf":
        raise InputError(f'The contact sheet is a PDF, so end the name "{path.name}" with .pdf.')
    options = OutputOptions(title=f"{result.title}: worst case")
    write_bytes(path, render_file(".pdf", [contact_sheet(result)], options))
