"""Test stock: its form, and the dialog that writes it to a file."""

from PySide6.QtWidgets import QWidget

from designer.jobs.exporting.preview import Preview, preview_coupons, sheet_with
from designer.jobs.printing import next_stock_number
from designer.jobs.stock import StockOrder, write_stock
from designer.models.design.settings import PAPERS
from designer.print.outputs.contract import OutputOptions
from designer.print.outputs.registry import OUTPUTS
from designer.support import limits
from designer.support.text import counted
from designer.ui.dialogs.parts.form import Form
from designer.ui.dialogs.parts.outputs import OutputForm
from designer.ui.dialogs.parts.preview import PreviewDialog
from designer.ui.dialogs.parts.tickets import run_on
from designer.ui.document import Document


class StockForm(Form):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        numbers = sorted({face.coupon for face in document.faces})
        kinds = {
            str(each): f"Pre-printed for coupon {each}" if numbers[1:] else "Pre-printed" for each in numbers
        }
        self._kind = self.choice("Stock", {"": "Blank"} | kinds, hint="UIC 918-2 1.2.2")
        self._count = self.number("Coupons", 10, 1, limits.PAGES)
        self._first = self.text("First number", hint="The next that no print job has used is offered.")
        self._paper = self.choice("Paper", PAPERS, document.design.paper.kind)
        self._background = self.check("Test background", True)
        self.renumber()

    def renumber(self) -> None:
        self._offered = str(next_stock_number())
        self._first.setText(self._offered)

    @property
    def has_offered_number(self) -> bool:
        return self._first.text().strip() == self._offered

    def order(self) -> StockOrder:
        return StockOrder(
            run_on(self._document, self._paper.value),
            self._count.value(),
            self._first.text().strip(),
            not self._kind.value,
            self._background.isChecked(),
            int(self._kind.value or 1),
        )


def preview_stock(order: StockOrder, suffix: str, options: OutputOptions) -> Preview:
    stock = order.stock()
    numbers = list(order.numbers())
    coupons = [
        stock.coupon(numbers[at]) for at in sheet_with(0, order.count, stock.coupon(numbers[0]), options)
    ]
    shown = preview_coupons(coupons, suffix, options)
    return shown._replace(findings=(*stock.findings, *shown.findings))


class StockDialog(PreviewDialog):
    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(document, parent, "Export test stock")
        self.form.heading("What")
        self._stock = self.form.add(StockForm(document))
        self.form.heading("File")
        self._output = self.form.add(OutputForm(each for each in OUTPUTS.values() if each.stock))
        self.add_button("Export…", self._export, primary=True)

    def refresh(self) -> None:
        order, suffix, options = self._stock.order(), self._output.suffix, self._output.options()
        self.preview(lambda: preview_stock(order, suffix, options), suffix)

    def _export(self) -> None:
        order, options = self._stock.order(), self._output.options()
        first = next(order.numbers())
        if path := self._output.ask_path("Export test stock", f"{self.document.stem}-stock"):
            self.work(
                "Exporting",
                lambda progress: write_stock(order, path, options, lambda done: progress(done, order.count)),
                lambda _: self.finish(f"Wrote {path}: {counted(order.count, 'coupon')} from {first}."),
            )


def show_stock(document: Document, window: QWidget) -> None:
    StockDialog(document, window).open()
