"""Export: any output, for one ticket or a batch, with a preview."""

from pathlib import Path

from PySide6.QtWidgets import QWidget

from designer.jobs.exporting import file_names
from designer.jobs.exporting.export import Exported, export
from designer.jobs.runs.check import check
from designer.jobs.runs.run import Run
from designer.print.outputs.registry import OUTPUTS
from designer.support.errors import InputError
from designer.support.findings import Finding, errors_in
from designer.support.text import counted
from designer.ui.common.widgets import ask_folder
from designer.ui.dialogs.parts.outputs import OutputForm
from designer.ui.dialogs.parts.preview import PreviewDialog
from designer.ui.dialogs.parts.tickets import MarkingForm, TicketsForm
from designer.ui.document import Document

_MANIFESTS = {"": "None", ".csv": "CSV", ".json": "JSON"}


class ExportDialog(PreviewDialog):
    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(document, parent, "Export")
        form, barcode = self.form, document.design.barcode.kind
        form.heading("What")
        self._tickets = form.add(TicketsForm(document))
        form.heading("File")
        self._output = form.add(
            OutputForm(each for each in OUTPUTS.values() if each.barcode in ("", barcode))
        )
        self._captions = form.check("Caption each coupon", hint="A line under it says which one it is.")
        self._apart = form.check("A file for each ticket")
        hint = "Facts in braces are filled in, and so are " + ", ".join(
            f"{{{name}}}" for name in file_names.OWN
        )
        self._pattern = form.text("Names", "ticket-{row}", hint=hint)
        self._prove = form.check("Scan every coupon back", hint="Otherwise a sample is read from the file.")
        self._manifest = form.choice(
            "Manifest", _MANIFESTS, hint="Lists each coupon's page, payload and facts."
        )
        form.heading("Testing")
        self._marking = form.add(MarkingForm(document))
        self._check = self.add_button("Check all", self._check_all)
        self.add_button("Export…", self._export, primary=True)
        self._source = self._tickets.source
        form.changed.connect(self._adapt)
        self._adapt()

    def refresh(self) -> None:
        self.preview_run(self._run(), self._output.suffix, self._output.options(), captions=self._captioned)

    @property
    def _is_batch(self) -> bool:
        return self._tickets.source != "one"

    @property
    def _takes_captions(self) -> bool:
        return self._is_batch and self._output.output.captions

    @property
    def _captioned(self) -> bool:
        return self._takes_captions and self._captions.isChecked()

    def _adapt(self) -> None:
        if self._source != self._tickets.source:
            self._source = self._tickets.source
            self._captions.setChecked(self._source == "variants")
        self._check.setVisible(self._is_batch)
        self.form.show_rows(self._is_batch, self._apart, self._prove)
        self.form.show_rows(self._takes_captions, self._captions)
        self.form.show_rows(self._is_batch and self._apart.isChecked(), self._pattern)

    def _run(self) -> Run:
        return self._marking.marked(self._tickets.run())

    def _check_all(self) -> None:
        run = self._run()

        def report(findings: list[Finding]) -> None:
            self.problems.show_findings(findings)
            errors = len(errors_in(findings))
            self.say(
                f"{counted(run.rows, 'ticket')}, {counted(errors, 'error')}.", "error" if errors else "good"
            )

        self.work("Checking", lambda progress: check(run, progress), report)

    def _export(self) -> None:
        run, options = self._run(), self._output.options()
        apart = self._is_batch and self._apart.isChecked()
        if not (
            path := self._ask_pattern() if apart else self._output.ask_path("Export", self.document.stem)
        ):
            return
        listed = "manifest" if file_names.is_pattern(path) else f"{path.stem}-manifest"
        manifest = path.with_name(listed + self._manifest.value) if self._manifest.value else None
        several = self._output.output.single and (self._is_batch or len(self.document.faces) > 1)
        others = [each for each in file_names.taken(path, numbered=several) if each != path]
        prove_all, captions = self._prove.isChecked(), self._captioned
        self.replacing(
            [*others, *filter(None, [manifest])],
            lambda: self.work(
                "Exporting",
                lambda progress: export(run, path, options, manifest, prove_all, progress, captions=captions),
                self._report,
            ),
        )

    def _ask_pattern(self) -> Path | None:
        name = self._pattern.text().strip().removesuffix(self._output.suffix) + self._output.suffix
        if Path(name).name != name or not file_names.is_pattern(Path(name)):
            raise InputError(
                "Give the files a name with a fact in it and no folder, such as {ticket_number}."
            )
        folder = ask_folder(self, "Export into")
        return folder and folder / name

    def _report(self, done: Exported) -> None:
        """Say what was written. The dialog closes unless a batch has findings to show."""
        first = done.files[0]
        files = f"{counted(len(done.files), 'file')} in {first.parent}" if done.files[1:] else first
        proved = f", {done.proved:,} scanned back" if done.proved else ""
        text = f"Wrote {files}: {counted(done.coupons, 'coupon')}{proved}."
        if done.skipped:
            rows = ", ".join(map(str, done.skipped[:12])) + (", …" if len(done.skipped) > 12 else "")
            text += f" Left out {counted(len(done.skipped), 'row')}: {rows}."
        if self._is_batch and any(finding.severity != "note" for finding in done.findings):
            self.problems.show_findings(done.findings)
            self.say(text, "warning" if done.skipped else "good")
        else:
            self.finish(text)


def show_export(document: Document, window: QWidget) -> None:
    ExportDialog(document, window).open()
