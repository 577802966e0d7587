"""Python runs this first in every process that a test starts. It spares each about a quarter of its start."""

import atexit
import gc

gc.set_threshold(50_000, 20, 20)
# The last search for garbage frees memory that is about to be given back whole.
atexit.register(gc.freeze)
