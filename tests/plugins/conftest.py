import shutil
import subprocess
import sys
from pathlib import Path

import polib
import pytest


@pytest.fixture(scope="session")
def installed(tmp_path_factory):
    """A folder into which pip has built and installed the example package, with no network."""
    folder = tmp_path_factory.mktemp("plugin")
    source = shutil.copytree(Path(__file__).with_name("weighlab-blocks"), folder / "source")
    [catalogue] = source.rglob("*.po")
    polib.pofile(str(catalogue)).save_as_mofile(str(catalogue.with_suffix(".mo")))
    offline = ["--no-index", "--no-deps", "--no-build-isolation", "--disable-pip-version-check"]
    pip = [sys.executable, "-m", "pip", "install", "--quiet", *offline]
    subprocess.run([*pip, "--target", folder / "packages", source], check=True)
    return folder / "packages"
