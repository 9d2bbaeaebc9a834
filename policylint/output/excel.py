"""Opening a workbook for writing, in which text stays text."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from io import BytesIO
from tempfile import TemporaryDirectory
from typing import Any, BinaryIO

from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError


@contextmanager
def workbook(stream: BinaryIO, streaming: bool = False) -> Iterator[Any]:
    """With `streaming`, rows must be written in order, and few are held in memory."""
    packed = BytesIO()
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        options = {"constant_memory": streaming, "tmpdir": folder}
        book = Workbook(packed, options | {"strings_to_formulas": False, "strings_to_urls": False})
        # A fixed date, so that equal input gives equal bytes.
        book.set_properties({"created": datetime(2000, 1, 1)})
        yield book
        try:
            book.close()
        except FileCreateError as error:
            raise error.args[0] from None
    stream.write(packed.getbuffer())
