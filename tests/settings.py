import os
import tempfile

os.environ["WEIGHLAB_DATA"] = tempfile.mkdtemp(prefix="weighlab-test-")

from weighlab.settings import *  # noqa: F403
from weighlab.settings import DATA_DIR, DATABASES

SECRET_KEY = "only for tests"
EMAIL_ENABLED = False
LANGUAGE_CODE = "en"
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # A file, not memory: threads and other processes must meet the same locks as in a real lab.
    DATABASES["default"]["TEST"] = {"NAME": str(DATA_DIR / "test.sqlite3")}
