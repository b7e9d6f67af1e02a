"""For the installation that the browser tests share: the real settings, less two slow things.

Each test signs up, and each change to a run lays its debrief out anew, which few tests read.
"""

from apps.common.documents import pdf
from mcidrill.settings import *  # noqa: F403
from mcidrill.settings import DATA_DIR

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]

_real_engine = pdf._engine


def _engine():
    if not DATA_DIR.with_name("blank-pdfs").exists():
        return _real_engine()
    from tests.pdfs import blank_engine  # here, or every process would load the PDF readers

    return blank_engine()


pdf._engine = _engine
