from weighlab.formats.en.formats import *  # noqa: F403
