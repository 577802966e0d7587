"""Settings. Whatever an administrator may change comes from the environment."""

from datetime import timedelta
from pathlib import Path
from typing import Any

import environ
from django.core.exceptions import ImproperlyConfigured
from django.utils.functional import SimpleLazyObject
from django.utils.module_loading import import_string

from weighlab import plugins
from weighlab.folders import ASSET_DIR, default_data_dir
from weighlab.text import CHINESE, ENGLISH, LOCALE_DIR

env = environ.Env()

DATA_DIR = Path(env.str("WEIGHLAB_DATA", "") or default_data_dir()).expanduser().resolve()
# The demo shares the data folder and nothing else: no database, key, cookie, proxy or mail server.
DEMO = env.bool("WEIGHLAB_DEMO", False)


def _lab_setting(name: str) -> str:
    return "" if DEMO else env.str(name, "")


# Read at first use, so that commands which sign nothing need no database.
SECRET_KEY = _lab_setting("WEIGHLAB_SECRET_KEY") or SimpleLazyObject(
    lambda: import_string("weighlab.lab.assets.secret_key")()
)
DEBUG = env.bool("WEIGHLAB_DEBUG", False)
NAMED_HOSTS = _lab_setting("WEIGHLAB_HOSTS").replace(",", " ").split()
ALLOWED_HOSTS = [*NAMED_HOSTS, "127.0.0.1", "localhost", "[::1]"]

HTTPS = not DEMO and env.bool("WEIGHLAB_HTTPS", False)
PROXIES = int(_lab_setting("WEIGHLAB_PROXIES") or HTTPS)
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = LANGUAGE_COOKIE_SECURE = SECURE_SSL_REDIRECT = HTTPS
if HTTPS:
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_REDIRECT_EXEMPT = ["^health/$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True
# `serve` puts its weighlab.operations.https.site.Site here when it serves HTTPS by itself.
OWN_HTTPS: Any = None

INSTALLED_APPS = [
    "weighlab",
    "weighlab.housekeeping",
    "weighlab.outbox",
    "instruments",
    "calibrations",
    "calibrations.letterhead",
    "calibrations.authority",
    "calibrations.standard_checks",
    "calibrations.controlled_forms",
    "calibrations.attachments",
    "calibrations.documents",
    "calibrations.past",
    "calibrations.certificates",
    "calibrations.certificates.restored",
    "calibrations.certificates.clock",
    "calibrations.certificates.story",
    "calibrations.batches",
    "calibrations.statistics",
    "calibrations.visits",
    "calibrations.pages",
    "calibrations.api",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "axes",
    "bootstrap",
    "crispy_bootstrap5",
    "crispy_forms",
    "django_filters",
    "django_htmx",
    "django_tables2",
    # Installed, it serves the API's browsable page from its own files and not from a CDN.
    "ninja",
]
MIDDLEWARE = [
    "weighlab.web.middleware.security_headers",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django.middleware.security.SecurityMiddleware",
    "calibrations.api.errors.shape_errors",
    "weighlab.web.middleware.refuse_nul",
    "weighlab.operations.full_disk.FullDiskMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "weighlab.operations.https.middleware.OwnHttpsMiddleware",
    "weighlab.operations.newer_data.refuse_requests",
    "weighlab.accounts.sessions.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    # Before the CSRF check, so that an expired login is reported as that, whatever its token.
    "weighlab.accounts.access.AccessMiddleware",
    "weighlab.web.hold.HoldMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "calibrations.pages.missing_procedures.MissingProcedureMiddleware",
    "weighlab.web.middleware.RenderingErrorMiddleware",
    "axes.middleware.AxesMiddleware",
]
ROOT_URLCONF = "weighlab.urls"
WSGI_APPLICATION = "weighlab.wsgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSET_DIR / "templates", *plugins.folders("templates")],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": [
                "django.templatetags.i18n",
                "django.templatetags.static",
                "weighlab.templatetags.pages",
            ],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
        },
    }
]

if _lab_setting("DATABASE_URL"):
    DATABASES = {"default": env.db() | {"CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True}}
else:
    DATABASES = {
        "default": {
            "ENGINE": "django.db.backends.sqlite3",
            "NAME": DATA_DIR / ("demo.sqlite3" if DEMO else "lab.sqlite3"),
            "CONN_MAX_AGE": 600,
            # A deferred transaction that starts to write fails at once if another holds the lock.
            "OPTIONS": {
                "transaction_mode": "IMMEDIATE",
                "timeout": 30,
                # Each of the server's threads has its own cache, in kB, which PDFs only pass through.
                "init_command": "PRAGMA journal_mode=WAL;PRAGMA cache_size=-500",
            },
        }
    }
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

AUTH_USER_MODEL = "weighlab.User"
LOGIN_URL = "login"
LOGIN_REDIRECT_URL = "home"
LOGOUT_REDIRECT_URL = "login"
AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "django.contrib.auth.backends.ModelBackend"]
_VALIDATION = "django.contrib.auth.password_validation"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "weighlab.accounts.passwords.LengthValidator", "OPTIONS": {"min_length": 10}},
    {"NAME": f"{_VALIDATION}.UserAttributeSimilarityValidator"},
    {"NAME": f"{_VALIDATION}.CommonPasswordValidator"},
    {"NAME": f"{_VALIDATION}.NumericPasswordValidator"},
]
PASSWORD_RESET_TIMEOUT = 3 * 24 * 3600

AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_DISABLE_ACCESS_LOG = True
AXES_SENSITIVE_PARAMETERS: list[str] = []  # The log may name who was locked out, and where.
AXES_CLIENT_IP_CALLABLE = "weighlab.accounts.throttle.client_address"
AXES_LOCKOUT_CALLABLE = "weighlab.accounts.throttle.locked_out"

# Requests a minute, for each user and server process.
API_RATE = env.int("WEIGHLAB_API_RATE", 600)

# Browsers share cookies between the ports of one host.
_COOKIE = "weighlab_demo" if DEMO else "weighlab"
SESSION_COOKIE_NAME = f"{_COOKIE}_session"
CSRF_COOKIE_NAME = f"{_COOKIE}_csrf"
LANGUAGE_COOKIE_NAME = f"{_COOKIE}_language"
SESSION_COOKIE_AGE = 24 * 3600
LANGUAGE_COOKIE_AGE = 365 * 24 * 3600
LANGUAGE_COOKIE_SAMESITE = "Lax"
MESSAGE_STORAGE = "django.contrib.messages.storage.session.SessionStorage"
CSRF_FAILURE_VIEW = "weighlab.accounts.access.csrf_failure"

EMAIL_ENABLED = bool(_lab_setting("WEIGHLAB_EMAIL_URL"))
EMAIL_TIMEOUT = 10
if EMAIL_ENABLED:
    globals().update(env.email_url("WEIGHLAB_EMAIL_URL"))
    DEFAULT_FROM_EMAIL = env.str("WEIGHLAB_EMAIL_FROM", "")
    if not DEFAULT_FROM_EMAIL:
        raise ImproperlyConfigured("WEIGHLAB_EMAIL_URL is set, so WEIGHLAB_EMAIL_FROM must name the sender.")

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"line": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "line"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        "django": {"handlers": [], "level": "WARNING"},
        # waitress warns whenever a request waits for a thread.
        "waitress.queue": {"level": "ERROR"},
    },
}

LANGUAGE_CODE = CHINESE
LANGUAGES = [(CHINESE, "中文"), (ENGLISH, "English")]
LOCALE_PATHS = [LOCALE_DIR, *plugins.folders("locale")]
TIME_ZONE = env("WEIGHLAB_TIME_ZONE", default="Asia/Shanghai")
USE_TZ = True
FORMAT_MODULE_PATH = "weighlab.formats"

STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSET_DIR / "static"]
# Served from where they lie, so an installation has no collectstatic step.
WHITENOISE_USE_FINDERS = True
# Their addresses stay the same after an upgrade, so a browser must ask each time whether they have changed.
WHITENOISE_MAX_AGE = 0

CRISPY_ALLOWED_TEMPLATE_PACKS = CRISPY_TEMPLATE_PACK = "bootstrap5"
DJANGO_TABLES2_TEMPLATE = "weighlab/table.html"
