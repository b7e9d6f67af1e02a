"""`python -m tests.catalogues` brings `locale/` up to date with the source, and compiles it."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import polib

from tests.content_texts import list_texts

ROOT = Path(__file__).parent.parent
SOURCES = ("apps", "mcidrill", "templates")
WHOLE = ("de", "it")
# These hold only what differs from the source.
PARTIAL = ("en_US",)


def path_of(locale):
    return ROOT / "locale" / locale / "LC_MESSAGES" / "django.po"


def read(locale):
    return polib.pofile(path_of(locale), wrapwidth=0)


def extract():
    """Every marked text. Django writes beside the files that it reads, so it is given a copy."""
    unwanted = shutil.ignore_patterns("__pycache__", "migrations")
    environment = {k: v for k, v in os.environ.items() if k != "DJANGO_SETTINGS_MODULE"}
    command = [sys.executable, "-m", "django", "makemessages", "--locale=de", "--add-location=file"]
    with tempfile.TemporaryDirectory() as folder:
        for source in SOURCES:
            shutil.copytree(ROOT / source, Path(folder, source), ignore=unwanted)
        Path(folder, "locale").mkdir()
        subprocess.run([*command, "--verbosity=0"], cwd=folder, env=environment, check=True)
        marked = polib.pofile(Path(folder, "locale/de/LC_MESSAGES/django.po"))
    known, content = set(map(key_of, marked)), [("apps/scenarios/content", "")]
    for text, note in list_texts().items():
        entry = polib.POEntry(msgid=text, comment=note, occurrences=content)
        if key_of(entry) not in known:
            marked.append(entry)
    return marked


def key_of(entry):
    return entry.msgctxt or "", entry.msgid, entry.msgid_plural


def forms_of(entry):
    """Each text of the source with its translation: one pair, or a singular and a plural."""
    if entry.msgid_plural:
        sources = entry.msgid, entry.msgid_plural
        return list(zip(sources, entry.msgstr_plural.values(), strict=True))
    return [(entry.msgid, entry.msgstr)]


def update(locale, marked):
    """A text that has changed loses its translation: nothing is guessed from a similar one."""
    catalogue = read(locale)
    known = {key_of(entry): entry for entry in catalogue if entry.translated()}
    catalogue.clear()
    for source in marked:
        entry = polib.POEntry(**vars(source))
        if old := known.get(key_of(source)):
            entry.msgstr, entry.msgstr_plural = old.msgstr, old.msgstr_plural
            entry.tcomment = old.tcomment
        if locale in WHOLE or (old and any(ours != theirs for ours, theirs in forms_of(old))):
            catalogue.append(entry)
    catalogue.save(newline="\n")
    catalogue.save_as_mofile(path_of(locale).with_suffix(".mo"))
    return catalogue


if __name__ == "__main__":
    texts = extract()
    for name in (*WHOLE, *PARTIAL):
        updated = update(name, texts)
        print(f"{name}: {len(updated)} entries, {len(updated.untranslated_entries())} to translate")
