"""The rendering process. It reads the fallback font and then orders from its input, until that ends."""

import gc
import os
import pickle
import sys
import traceback
from contextlib import redirect_stdout, suppress
from dataclasses import replace
from pathlib import Path
from typing import IO, Literal

from calibrations.pdf import fonts
from calibrations.pdf.order import Answer
from weighlab.outside.child_processes import become_child

# Python keeps the memory that a long document took, so the process makes way for a fresh one.
MOST_CELLS = 3000


def serve(orders: IO[bytes], answers: IO[bytes]) -> None:
    try:
        # Fontconfig reads its configuration when WeasyPrint is imported. Our advice replaces its own.
        with redirect_stdout(None):
            from weasyprint.urls import FatalURLFetchingError

            from calibrations.pdf.printing import Printer

        fonts.check_found()
        printer = Printer()
    except Exception as error:
        # The parent reads no answer until it has sent its whole order.
        pickle.load(orders)
        pickle.dump(_failed_start(error), answers)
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


# Python keeps its frames in blocks of 16 kB, and maps and unmaps one whenever the calls cross a block's end,
# as a layout's do thousands of times. A frame of 256 kB gets a block twice that, with room for all the rest.
serve.__code__ = serve.__code__.replace(co_stacksize=2**15)


def _failed_start(error: Exception) -> Answer:
    if isinstance(error, fonts.FontsMissing):
        return Answer(failure=str(error), last=True, fault="fonts")
    fault: Literal["library", "package"] = "library" if isinstance(error, OSError) else "package"
    return Answer(failure=traceback.format_exc(), last=True, fault=fault)


def main() -> None:
    answers = become_child()
    if hasattr(os, "nice"):
        # Where the cores are all busy, people's saves come first.
        os.nice(10)
    with (
        suppress(EOFError, BrokenPipeError, pickle.UnpicklingError),
        fonts.temporary_folder() as folder,
        answers,
    ):
        os.environ["FONTCONFIG_FILE"] = str(fonts.configure(Path(folder), pickle.load(sys.stdin.buffer)))
        serve(sys.stdin.buffer, answers)


if __name__ == "__main__":
    main()
    # Freeing every object one by one would keep the parent waiting.
    os._exit(0)
