from contextlib import closing
from types import SimpleNamespace

import pytest

from designer.jobs.testing import verify
from designer.qa.scan.ink_files import InkReader


@pytest.fixture(scope="module", autouse=True)
def one_reader():
    """Starting the process that reads PDFs takes longer than most of these tests, so they share one."""
    with closing(InkReader()) as reader, pytest.MonkeyPatch.context() as patch:
        lent = SimpleNamespace(pages=reader.pages, pictures=reader.pictures, close=lambda: None)
        patch.setattr(verify, "InkReader", lambda: lent)
        yield
