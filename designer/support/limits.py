"""The largest inputs that the product takes. Each lies well above what users really bring."""

MB = 1_000_000

STORED_FILE_BYTES = 20 * MB  # a design, template, profile or wording file
KEY_FILE_BYTES = 10 * MB
LOGO_BYTES = 5 * MB
FONT_BYTES = 3 * MB  # so that four styles and a logo fit in one design
FONT_LETTERS = 20_000
FONT_SECONDS = 30.0  # to read one font
COLOURS = 64  # in one brand
TICKET_FILE_BYTES = 200 * MB  # a PDF, picture or printer stream to inspect
TABLE_BYTES = 200 * MB
UNPACKED_TABLE_BYTES = 1000 * MB  # a workbook is a ZIP archive
PAYLOAD_BYTES = 100_000
INFLATED_BYTES = 1 * MB
PICTURE_PIXELS = 120_000_000
PICTURE_SIDE = 65_535  # dots, as in JPEG
PAGES = 20_000
PAGE_SECONDS = 30.0  # to draw and scan one page of a PDF
DRAWING_BYTES = 2000 * MB  # of memory for that, or for an SVG logo
KEYS = 10_000  # in one key list
ROW_CHARACTERS = 2_000_000  # one line of a CSV file, or one tag or text of a workbook
ROWS = 1_000_000
COLUMNS = 1_000
WORKSHEETS = 100  # that are searched for the table
NESTING = 32
COUPONS = 2_000  # in one design, with every copy counted
FIELDS = 2_000  # on one coupon
COUPON_PARTS = 10_000  # places, facts, list items, elements of U_FLEX, records and waivers
COUPON_CHARACTERS = 200_000
FULL_COUPONS = 50  # a whole design may have the parts and characters of so many
PICTURES = 50  # in one design, and places for them on one coupon
LIST_ITEMS = 999
TEXT_CHARACTERS = 10_000  # one fact, or one field's text before and after it is filled in
