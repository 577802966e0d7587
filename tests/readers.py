"""Four PDF readers that we did not write. Every kind of PDF must pass `assert_same_in_all_readers`."""

import subprocess
from itertools import permutations
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy
import pypdfium2
from PIL import Image
from scipy import ndimage

DPI = 144
# Each draws document.pdf in grey, a file to a page, named so that they sort.
COMMANDS = {
    "Poppler": f"pdftoppm -gray -r {DPI} document.pdf page",
    "MuPDF": f"mutool draw -q -r {DPI} -o page-%04d.pgm document.pdf",
    "Ghostscript": f"gs -q -sDEVICE=pgmraw -dTextAlphaBits=4 -r{DPI} -o page-%04d.pgm document.pdf",
}
# Readers smooth and round in their own ways. So what is dark in one need only be faint in another, and
# may lie this many pixels away.
DARK, FAINT, LEEWAY = 128, 235, 2
# A speck is forgiven. A stroke of the smallest character is not.
LARGEST_SPECK = 5


def assert_same_in_all_readers(pdf):
    found = differences(pdf)
    assert not found, "\n".join(found)


def differences(pdf):
    """A line for each page on which one reader has ink where another has none."""
    drawn = {reader: pictures(pdf, reader) for reader in ("PDFium", *COMMANDS)}
    found = []
    for number, pages in enumerate(zip(*drawn.values(), strict=True), 1):
        # The readers round a page's size differently.
        height, width = numpy.min([page.shape for page in pages], axis=0)
        grey = {reader: page[:height, :width] for reader, page in zip(drawn, pages, strict=True)}
        assert (grey["PDFium"] < DARK).any(), f"Page {number} is blank."
        blank = {reader: ~ndimage.maximum_filter(grey[reader] < FAINT, 2 * LEEWAY + 1) for reader in grey}
        for one, other in permutations(grey, 2):
            if place := _first_mark((grey[one] < DARK) & blank[other]):
                found.append(f"Page {number}, {place}: {one} draws what {other} does not.")
    return found


def pictures(pdf, reader):
    """Each page as an array of grey levels."""
    if reader == "PDFium":
        pages = pypdfium2.PdfDocument(pdf)
        return [numpy.array(page.render(DPI / 72, grayscale=True).to_pil()) for page in pages]
    with TemporaryDirectory() as folder:
        Path(folder, "document.pdf").write_bytes(pdf)
        subprocess.run(COMMANDS[reader].split(), cwd=folder, check=True, capture_output=True)
        return [numpy.array(Image.open(file)) for file in sorted(Path(folder).glob("*.pgm"))]


def text_in_poppler(pdf):
    return subprocess.run(["pdftotext", "-", "-"], input=pdf, check=True, capture_output=True).stdout.decode()


def _first_mark(stray):
    if not stray.any():
        return None
    marks, _ = ndimage.label(stray, numpy.ones((3, 3)))
    for mark in numpy.flatnonzero(numpy.bincount(marks[stray]) > LARGEST_SPECK):
        top, left = numpy.argwhere(marks == mark)[0] * 25.4 / DPI
        return f"{left:.0f} mm from the left and {top:.0f} mm from the top"
    return None
