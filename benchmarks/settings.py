"""The production settings, with two more addresses."""

from weighlab.settings import *  # noqa: F403

ROOT_URLCONF = "benchmarks.urls"
