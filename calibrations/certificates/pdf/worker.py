"""The rendering process. It reads the fallback font and then orders from its input, until that ends."""

import gc
import os
import pickle
import signal
import sys
import traceback
from contextlib import redirect_stdout, suppress
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import IO, Literal

from calibrations.certificates.pdf import fonts
from calibrations.certificates.pdf.order import Answer

# Python keeps the memory that a long document took, so the process makes way for a fresh one.
MOST_CELLS = 3000


def serve(orders: IO[bytes], answers: IO[bytes]) -> None:
    try:
        # Fontconfig reads its configuration when WeasyPrint is imported. Our advice replaces its own.
        with redirect_stdout(None):
            from weasyprint.urls import FatalURLFetchingError

            from calibrations.certificates.pdf.printing import Printer

        printer = Printer()
    except Exception as error:
        fault: Literal["library", "package"] = "library" if isinstance(error, OSError) else "package"
        # The parent reads no answer until it has sent its whole order.
        pickle.load(orders)
        pickle.dump(Answer(failure=traceback.format_exc(), last=True, fault=fault), answers)
        return
    # A layout is a great many objects that all live to its end: collecting before then only costs time.
    gc.freeze()
    gc.disable()
    while True:
        order = pickle.load(orders)
        try:
            answer = printer.print(order)
        except (Exception, FatalURLFetchingError):  # The second is a BaseException.
            answer = Answer(failure=traceback.format_exc(), last=True)
        if order.html.count("<td") > MOST_CELLS:
            answer = replace(answer, last=True)
        pickle.dump(answer, answers)
        answers.flush()
        gc.collect()


def main() -> None:
    # Ctrl-C reaches the whole process group. This process ends with its parent instead.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if hasattr(os, "nice"):
        # Where the cores are all busy, people's saves come first.
        os.nice(10)
    # Whatever a library prints must not land among the answers.
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    with (
        suppress(EOFError, BrokenPipeError, pickle.UnpicklingError),
        TemporaryDirectory(prefix="weighlab-fonts-", ignore_cleanup_errors=True) as folder,
        answers,
    ):
        os.environ["FONTCONFIG_FILE"] = str(fonts.configure(Path(folder), pickle.load(sys.stdin.buffer)))
        serve(sys.stdin.buffer, answers)


if __name__ == "__main__":
    main()
    # Freeing every object one by one would keep the parent waiting.
    os._exit(0)
