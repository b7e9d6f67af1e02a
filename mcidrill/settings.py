"""One set of settings from laptop to server. docs/administration.md lists the variables."""

import gc
import os
from datetime import timedelta
from pathlib import Path
from urllib.parse import urlsplit

import django_stubs_ext
import environ
import platformdirs
from csp.constants import NONE, SELF
from django.utils.functional import lazy

from apps.common.operating_system import IS_WINDOWS
from apps.common.text import languages
from mcidrill import __version__, installation, sqlite

# At the usual 700, looking for cycles takes a tenth of starting and printing; at this, 3%.
gc.set_threshold(30_000)
# Set before NumPy loads. The arrays are small and the cores are shared, so threads only hinder.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
django_stubs_ext.monkeypatch()
env = environ.Env()

# A wheel carries templates/, static/, locale/ and docs/ inside the package; a checkout, beside it.
_PACKAGE = Path(__file__).resolve().parent
_ASSETS = _PACKAGE if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent

DATA_DIR = Path(env.str("MCIDRILL_DATA", "") or platformdirs.user_data_dir("mcidrill"))
DATA_DIR = DATA_DIR.expanduser().resolve()
PUBLIC_URL = env.str("MCIDRILL_PUBLIC_URL", "").rstrip("/")
# `serve` sets these for its processes. The last two are set while phones are let in.
SERVING_ID = env.str("MCIDRILL_SERVING_ID", "")
IS_LAPTOP = bool(env.str("MCIDRILL_LAPTOP", ""))
HTTPS_PORT = env.str("MCIDRILL_HTTPS_PORT", "")
HTTPS_FINGERPRINT = env.str("MCIDRILL_HTTPS_FINGERPRINT", "")

DEBUG = False
SECRET_KEY = env.str("MCIDRILL_SECRET_KEY", "") or lazy(installation.secret_key, str)(DATA_DIR)
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]", *env.list("MCIDRILL_HOSTS", default=[])]
if PUBLIC_URL:
    ALLOWED_HOSTS.append(urlsplit(PUBLIC_URL).hostname)
    CSRF_TRUSTED_ORIGINS = [PUBLIC_URL]

INSTALLED_APPS = [
    "mcidrill",
    "apps.demo",
    "apps.quick",
    "apps.handovers",
    "apps.navigation",
    "apps.upkeep",
    "apps.overview",
    "apps.control",
    "apps.papers",
    "apps.letters",
    "apps.training",
    "apps.reports",
    "apps.objectives",
    "apps.debriefs",
    "apps.tracking",
    "apps.evaluations",
    "apps.stations",
    "apps.pemaaf",
    "apps.admissions",
    "apps.runs",
    "apps.drills",
    "apps.hospitals",
    "apps.agencies",
    "apps.scenarios",
    "apps.deletions",
    "apps.documents",
    "apps.jobs",
    "apps.accounts",
    "apps.manual",
    "apps.common",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
    "axes",
    "django_htmx",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "leaflet",
    "rest_framework",
    "rest_framework.authtoken",  # for its migrations, which databases and backups of 0.1.0 have
]

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "apps.control.middleware.clock_middleware",
    "apps.common.web.keeping.KeptCopiesMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "apps.hospitals.middleware.OnlineTilesMiddleware",
    "apps.common.web.double_press.repeated_forms_middleware",
    "apps.accounts.https.PrivateSignInMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "apps.accounts.middleware.organisation_middleware",
    "django_htmx.middleware.HtmxMiddleware",
    "apps.accounts.middleware.SignInRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "axes.middleware.AxesMiddleware",
    "mcidrill.failures.UnstorableValueMiddleware",
    "apps.handovers.middleware.DayIsOutMiddleware",
    "apps.accounts.middleware.guarded_forms_middleware",
    "apps.common.web.polling.SeenMiddleware",
]

# An HTTPS address means a proxy in front: docs/server.md.
if PUBLIC_URL.startswith("https://"):
    MIDDLEWARE.insert(1, "apps.accounts.middleware.ProxyMiddleware")
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_SSL_HOST = urlsplit(PUBLIC_URL).netloc
    SECURE_REDIRECT_EXEMPT = ["^health/$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

ROOT_URLCONF = "mcidrill.urls"
WSGI_APPLICATION = "mcidrill.wsgi.application"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [_ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": [
                "django.templatetags.i18n",
                "django.templatetags.static",
                "apps.common.templatetags.common",
            ],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
        },
    }
]
FORM_RENDERER = "apps.common.web.forms.Renderer"

# Database

if env.str("DATABASE_URL", ""):
    _database = env.db_url("DATABASE_URL")
else:
    _database = {"ENGINE": "django.db.backends.sqlite3", "NAME": str(DATA_DIR / "mcidrill.sqlite3")}
if _database["ENGINE"] == "django.db.backends.sqlite3":
    _database["OPTIONS"] = {
        "factory": sqlite.Connection,
        # Deferred transactions fail outright when two of them both go on to write.
        "transaction_mode": "IMMEDIATE",
        "timeout": 30,
        # An erased name must not stay behind in the file's free pages.
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL; PRAGMA secure_delete=ON;"
        + sqlite.LOG_PRAGMAS,
    }
elif _database["ENGINE"] == "django.db.backends.postgresql":
    # A process that hangs, or a host that vanishes, must not keep its row locks for ever.
    _timeouts = "-c lock_timeout=30s -c idle_in_transaction_session_timeout=2min"
    _database["OPTIONS"] = {"options": _timeouts, **_database.get("OPTIONS", {})}
DATABASES = {"default": {"CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True, **_database}}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

CACHES = {
    # Each process has its own, so a key must name everything that its value rests on.
    "default": {"BACKEND": "django.core.cache.backends.locmem.LocMemCache"},
    # For counts that all processes must agree on.
    "shared": {
        "BACKEND": "django.core.cache.backends.filebased.FileBasedCache",
        "LOCATION": DATA_DIR / "cache",
    },
    # The answer to each browser's latest form, in case it is sent again.
    "presses": {
        "BACKEND": "django.core.cache.backends.filebased.FileBasedCache",
        "LOCATION": DATA_DIR / "cache" / "presses",
        "TIMEOUT": 60,
    },
}

# Background work. A job's row is the record, so the broker keeps no results.

# Windows has no Valkey and cannot fork. MCIDRILL_BROKER=files tries its broker and pool elsewhere.
WORKS_IN_THREADS = IS_WINDOWS or env.str("MCIDRILL_BROKER", "") == "files"
BROKER_SOCKET = BROKER_FOLDER = None
if env.str("REDIS_URL", ""):
    CELERY_BROKER_URL = env.str("REDIS_URL")
elif WORKS_IN_THREADS:
    BROKER_FOLDER = DATA_DIR / "run" / "broker"
    CELERY_BROKER_URL = "filesystem://localhost"
    CELERY_BROKER_TRANSPORT = "apps.jobs.file_broker:FolderTransport"
    CELERY_BROKER_TRANSPORT_OPTIONS = dict.fromkeys(
        ("data_folder_in", "data_folder_out", "control_folder"), str(BROKER_FOLDER)
    )
else:
    BROKER_SOCKET = installation.broker_socket(DATA_DIR)
    CELERY_BROKER_URL = f"redis+socket://{BROKER_SOCKET}"
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
# A room is waiting for the debrief, so it and the jobs that it needs never queue behind printing.
# A worker that is started without --queues serves both.
DEBRIEF_QUEUE = "debriefs"
CELERY_TASK_QUEUES: dict[str, dict[str, str]] = {"celery": {}, DEBRIEF_QUEUE: {}}
CELERY_TASK_ROUTES = {
    name: {"queue": DEBRIEF_QUEUE}
    for name in (
        "debriefs.build",
        "debriefs.precompute",
        "jobs.sweep",
        "tracking.drop_stray_fixes",
        "tracking.locate_tags",
        "tracking.read",
        "tracking.reread",
    )
}

# Mail. With no EMAIL_HOST nothing is sent, and no page offers to.

_mail = env.email_url_config(env.str("EMAIL_URL", "") or "smtp://")
EMAIL_HOST = _mail["EMAIL_HOST"] or ""
EMAIL_HOST_USER = _mail["EMAIL_HOST_USER"] or ""
EMAIL_HOST_PASSWORD = _mail["EMAIL_HOST_PASSWORD"] or ""
EMAIL_USE_TLS = _mail.get("EMAIL_USE_TLS", False)
EMAIL_USE_SSL = _mail.get("EMAIL_USE_SSL", False)
EMAIL_PORT = _mail["EMAIL_PORT"] or (465 if EMAIL_USE_SSL else 587 if EMAIL_USE_TLS else 25)
EMAIL_TIMEOUT = 30
DEFAULT_FROM_EMAIL = env.str("DEFAULT_FROM_EMAIL", "")
if EMAIL_HOST and "@" not in DEFAULT_FROM_EMAIL:
    raise SystemExit("EMAIL_URL is set, so DEFAULT_FROM_EMAIL must give the address to send from.")

# Files

MEDIA_ROOT = DATA_DIR / "files"
BACKUP_DIR = Path(env.str("MCIDRILL_BACKUPS", "") or DATA_DIR / "backups").expanduser().resolve()
_backup_days = env.str("MCIDRILL_BACKUP_DAYS", "") or "7"
if not (_backup_days.isdecimal() and len(_backup_days) <= 4):
    raise SystemExit(
        f"MCIDRILL_BACKUP_DAYS is {_backup_days!r}. Give a number of days, up to 9999."
    )
BACKUP_DAYS = int(_backup_days)
FILE_UPLOAD_TEMP_DIR = env.str("MCIDRILL_UPLOADS", "") or None
STORAGES = {
    "default": {"BACKEND": "apps.common.storage.files.DurableStorage"},
    "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
}
MANUAL_DIR = _ASSETS / "docs"
STATIC_URL = "/static/"
STATICFILES_DIRS = [_ASSETS / "static", ("manual/pictures", MANUAL_DIR / "pictures")]
WHITENOISE_USE_FINDERS = True
DATA_UPLOAD_MAX_MEMORY_SIZE = 16 * 2**20
DATA_UPLOAD_MAX_NUMBER_FIELDS = 20_000
DATA_UPLOAD_MAX_NUMBER_FILES = 2_000

# Accounts

AUTH_USER_MODEL = "accounts.User"
AUTHENTICATION_BACKENDS = [
    "axes.backends.AxesStandaloneBackend",
    "django.contrib.auth.backends.ModelBackend",
]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("MinimumLength", "CommonPassword", "NumericPassword")
]
LOGIN_URL = "accounts:login"
LOGIN_REDIRECT_URL = "/"
LOGOUT_REDIRECT_URL = "accounts:login"
DRILL_END = "apps.overview.domain.link_expiry.drill_end"
DAY_GUARD = "apps.handovers.access.require_at_home"
LANGUAGE_CHANGED = "apps.reports.domain.rewording.request_rewording"
CSRF_FAILURE_VIEW = "mcidrill.failures.csrf_failure"

# Everyone at a drill may share one address, so a lock-out is for one name and soon over.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_USERNAME_CALLABLE = "apps.accounts.domain.members.attempted_username"
AXES_FAILURE_LIMIT = 10
AXES_COOLOFF_TIME = timedelta(minutes=5)
AXES_RESET_ON_SUCCESS = True
AXES_DISABLE_ACCESS_LOG = True
AXES_LOCKOUT_TEMPLATE = "accounts/locked.html"
AXES_ENABLE_ADMIN = False

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": [SELF],
        "img-src": [SELF, "data:"],
        "object-src": [NONE],
        "base-uri": [NONE],
        "form-action": [SELF],
        "frame-ancestors": [NONE],
    }
}

# API

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "apps.accounts.domain.tokens.HashedTokenAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PAGINATION_CLASS": "apps.common.web.paging.PagingOnRequest",
    "DEFAULT_PARSER_CLASSES": [
        "apps.common.web.parsers.ShallowJSONParser",
        "rest_framework.parsers.FormParser",
        "rest_framework.parsers.MultiPartParser",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "EXCEPTION_HANDLER": "apps.common.web.api.handle_exception",
    "TEST_REQUEST_DEFAULT_FORMAT": "json",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "mcidrill",
    "DESCRIPTION": "Everything is scoped to the organisation of the token's owner.",
    "VERSION": __version__,
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "ENUM_NAME_OVERRIDES": {
        "VestColour": "apps.drills.models.VestColour",
        "PemaafLevel": "apps.pemaaf.choices.level_choices",
        "PemaafChannel": "apps.pemaaf.models.AnswerChannel",
        "HospitalStatus": "apps.hospitals.models.Status",
        "ReportRating": "apps.objectives.terms.Rating",
        "ExerciseKind": "apps.drills.models.Drill.Kind",
        "ObjectiveTopic": "apps.objectives.terms.Topic",
        "ActionStatus": "apps.reports.terms.ActionStatus",
        "ObservationKind": "apps.reports.terms.ObservationKind",
        "Category": "apps.common.categories.colour_choices",
    },
    "GET_LIB_DOC_EXCLUDES": "mcidrill.api_urls.base_views",
    "COMPONENT_SPLIT_REQUEST": True,
    "SERVE_INCLUDE_SCHEMA": False,
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
}

LEAFLET_CONFIG: dict[str, object] = {"TILES": []}

LANGUAGE_CODE = languages.SOURCE_LANGUAGE
LANGUAGES = list(languages.LANGUAGES.items())
LOCALE_PATHS = [_ASSETS / "locale"]
FORMAT_MODULE_PATH = "mcidrill.formats"
LANGUAGE_COOKIE_NAME = "mcidrill_language"
TIME_ZONE = "UTC"

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "filters": {"tokens": {"()": "mcidrill.logs.HideTokens"}},
    "handlers": {
        "stderr": {"class": "logging.StreamHandler", "formatter": "plain", "filters": ["tokens"]}
    },
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        # Its warnings quote the path of every 404, and a path may hold a link's token.
        "django.request": {"level": "ERROR"},
        "axes": {"level": "ERROR"},
        "weasyprint": {"level": "ERROR"},
    },
}
