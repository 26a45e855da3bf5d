"""docs/guides/print-room.md"""

from designer.ui.dialogs.printing.virtual import VirtualPrinterDialog
from guides.tour import Tour


def follow(tour: Tour) -> None:
    tour.start_from("Ticket + Reservation")
    tour.menu("Test > Virtual ATB printer")
    printer = tour.beside(VirtualPrinterDialog)
    printer.choose("Fails", "With a paper jam")
    printer.fill("At coupon", 13)
    printer.press("Start")  # on any free port

    printing = tour.dialog("File > Print…")
    printing.choose("Printer", "Generic ATB printer")
    printing.choose("Send to", "A network printer")
    printing.fill("Address", printer.dialog.listener.address.removeprefix("tcp://"))
    printing.press("Set up this printer")
    setup = printing.next("Set up a printer")
    setup.fill("Name", "Desk 1")
    setup.press("Save")
    printing.choose("Print", "A calibration coupon")
    tour.picture("calibrate", printing.dialog, printing["Measured X"], printing["Measured Y"])
    printing.press("Print")
    printing.fill("Measured Y", "16.4")
    printing.press("Store the offsets")

    printing.choose("Print", "Numbered test stock")
    printing.choose("Stock", "Pre-printed")
    printing.fill("Coupons", 20)
    printing.fill("First number", 201)
    tour.picture("stock", printing.dialog, printing["Coupons"], printing["First number"])
    printing.press("Print")

    jobs = printing.next("Print jobs")
    jobs.dialog.resize(jobs.dialog.width(), 380)
    tour.picture("jam", jobs.dialog, jobs["From number"])
    jobs.press("Print")
    assert jobs.rows("Jobs")[0][2:] == ["201–220", "212", "", ""], jobs.status
