"""Writes a run's tickets to files, which are handed over only when every row is good and the proof has passed."""

from collections.abc import Container, Generator, Iterator
from contextlib import ExitStack, closing
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING

from designer.jobs.exporting import file_names
from designer.jobs.exporting.rendering import Bundle, Renderer
from designer.jobs.runs.check import FindingCollector
from designer.jobs.runs.run import Run
from designer.jobs.runs.workers import Progress, each_row
from designer.print.outputs.contract import OutputOptions
from designer.print.outputs.registry import output_for
from designer.support.errors import InputError
from designer.support.findings import Finding
from designer.support.storage import atomic_write

if TYPE_CHECKING:
    from designer.jobs.exporting.manifest import Manifest
    from designer.qa.judge.proof import ExpectedSymbol

_DEFAULTS = OutputOptions()
_SAMPLE = 10  # rows, from the first to the last
_MOST_VARIANTS = 100
_PROOF_STEP = 200  # claims between two reports of progress


@dataclass(frozen=True, slots=True)
class Exported:
    files: tuple[Path, ...]
    coupons: int
    proved: int  # the coupons that were read back from the file
    findings: tuple[Finding, ...]
    skipped: tuple[int, ...] = ()  # rows


def export(
    run: Run,
    path: Path,
    options: OutputOptions = _DEFAULTS,
    manifest: Path | None = None,
    prove_all: bool = False,
    progress: Progress | None = None,
    *,
    captions: bool = False,
) -> Exported:
    """One file, or one for each ticket if the name holds facts, as in out/{ticket_number}.pdf. All appear, or none.

    An output that holds one coupon gets numbered files for a set or a batch.
    """
    output, pattern = output_for(path), path.name * file_names.is_pattern(path)
    if pattern:
        columns = (
            [column.path for column in run.table.columns if column.kind != "option"] if run.table else []
        )
        file_names.check_pattern(path, run.design.catalogue, columns)
    _spare_the_table(run, path, manifest)
    sample = range(run.rows) if prove_all else _sample(run)
    renderer = Renderer(
        run, output, options, sample, output.single or bool(pattern), pattern, bool(manifest), captions
    )
    with ExitStack() as drafts:
        if pattern:
            drafts.enter_context(file_names.made(path.parent))
        job = _Export(renderer, path, progress)
        if manifest:
            from designer.jobs.exporting.manifest import writing_manifest

            job.manifest = drafts.enter_context(writing_manifest(manifest))
            job.manifest.skipped = job.tally.skipped
        files = job.write_apart() if renderer.apart else job.write_together()
    return Exported(
        tuple(files), job.coupons, job.proved, tuple(job.tally.findings()), tuple(job.tally.skipped)
    )


def _spare_the_table(run: Run, *targets: Path | None) -> None:
    table = Path(run.table.name) if run.table else None
    for target in filter(None, targets):
        if table and table.is_file() and target.is_file() and target.samefile(table):
            raise InputError(f"{target} is the table itself, and would be lost. Choose another name.")


def _sample(run: Run) -> Container[int]:
    """Rows at even steps, and the first of each template and choice of options."""
    steps = {round(step * (run.rows - 1) / (_SAMPLE - 1)) for step in range(_SAMPLE)}
    return steps | set(islice(run.batch.first_of_each_variant(), _MOST_VARIANTS) if run.batch else ())


class _Export:
    def __init__(self, renderer: Renderer, path: Path, progress: Progress | None) -> None:
        self.renderer, self.path, self.progress = renderer, path, progress
        self.tally = FindingCollector(renderer.run)
        self.manifest: Manifest | None = None
        self.coupons = self.proved = 0

    def write_together(self) -> list[Path]:
        renderer, pages = self.renderer, 0
        claims: list[ExpectedSymbol] = []
        with atomic_write(self.path) as stream:
            with (
                renderer.output.writer(stream, renderer.options) as writer,
                closing(self._bundles()) as bundles,
            ):
                for bundle in bundles:
                    for piece in bundle.pieces:
                        assert piece.part
                        writer.add(piece.part)
                        claims += [piece.claim._replace(page=piece.claim.page + pages)] if piece.claim else []
                        pages += piece.pages
                    self._list(bundle, self.path.name, pages - sum(piece.pages for piece in bundle.pieces))
            output = renderer.output
            step = _PROOF_STEP if output.proof == "pages" else pages + 1  # a stream is read from its start
            for start in range(0, len(claims), step):
                from designer.qa.judge.proof import prove_pages

                self.tally.add_late(
                    prove_pages(stream, output, claims[start : start + step], pages, renderer.options)
                )
                if self.progress:
                    self.progress(renderer.run.rows, renderer.run.rows)
            self.proved = len(claims)
            self.tally.require_good()
        return [self.path]

    def write_apart(self) -> list[Path]:
        path, renderer = self.path, self.renderer
        with closing(self._bundles()) as made:
            bundles: Iterator[Bundle] = made
            if not renderer.pattern and renderer.run.rows == 1:
                bundles = iter(few := list(made))
                if len(few) == 1:
                    with atomic_write(path) as stream:
                        stream.write(few[0].content)
                    self._list(few[0], path.name, 0)
                    return [path]
            with file_names.drafting(path.parent) as folder:
                for number, bundle in enumerate(bundles, 1):
                    name = folder.add(bundle.name or f"{path.stem}-{number}{path.suffix}", bundle.content)
                    self._list(bundle, name, 0)
        return [path.with_name(name) for name in folder.names]

    def _bundles(self) -> Generator[Bundle, None, None]:
        """After the first bad row the others are still checked, and then all errors are raised together."""
        with closing(each_row(self.renderer.run, self.renderer, self.progress)) as rows:
            for rendered in rows:
                if self.tally.add(rendered.row, rendered.findings):
                    yield from rendered.bundles
        self.tally.require_good()

    def _list(self, bundle: Bundle, file: str, pages_before: int) -> None:
        """A print shop's sheets hold several coupons, so there a coupon has no page of its own."""
        self.coupons += len(bundle.pieces)
        self.proved += bundle.proved
        for piece in bundle.pieces:
            if self.manifest:
                page = None if self.renderer.options.shop else pages_before + 1
                self.manifest.add(piece.listing | {"file": file, "page": page})
            pages_before += piece.pages
