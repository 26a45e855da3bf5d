"""Tables of tickets as people save them: CSV, TSV, XLSX, ODS, JSON and JSON Lines."""

from designer.models.tables.columns import Column
from designer.models.tables.reading.raw_table import SUFFIXES, EncodingError, TableOptions
from designer.models.tables.table import Table, read_table, split_choices, table_of_rows, table_of_variants

__all__ = [
    "SUFFIXES",
    "Column",
    "EncodingError",
    "Table",
    "TableOptions",
    "read_table",
    "split_choices",
    "table_of_rows",
    "table_of_variants",
]
