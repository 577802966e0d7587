import subprocess
import sys

import pytest

from calibrations import pdf

COMMAND = [sys.executable, "-S", "-c", "print(6 * 7)"]
ORDER = pdf.Order("<p>证书</p>", ())


def test_an_unmarked_test_starts_no_process():
    with pytest.raises(pytest.fail.Exception, match=r"mark\.process"):
        subprocess.check_output(COMMAND)
    with pytest.raises(pytest.fail.Exception, match="unprinted"):
        pdf.render(ORDER)


def test_one_that_opens_no_pdf_gets_its_html(unprinted, request):
    assert pdf.render(ORDER).decode() == ORDER.html
    assert request.node.get_closest_marker("pdf")


@pytest.mark.process
def test_a_marked_one_does():
    assert subprocess.check_output(COMMAND).strip() == b"42"
    assert pdf.render(ORDER).startswith(b"%PDF")
