"""The prose of the ready-made content, for the catalogues of translations."""

from collections.abc import Iterator

from apps.scenarios.content.bank import SIDES, every_case, mechanisms, read_toml
from apps.scenarios.content.ready_made import ideas, source_scripts
from apps.scenarios.content.translating import reworded

_ANYONE = "The patient may be of either sex"
_HINTS = {
    "story": _ANYONE,
    "openings": f"it starts a patient's story. {_ANYONE}",
    "history": _ANYONE,
    "text": f"a medical history. {_ANYONE}",
    "acting": f"said to the actor. {_ANYONE}",
    "unless": "a treatment, on a button: at most 60 characters",
    "message": "keep {name} as it is, where there is one",
}


def list_texts() -> dict[str, str]:
    """Each text, with a note for its translators."""
    notes: dict[str, str] = {}
    for source, thing in _sources():

        def note(field: str, line: str, source: str = source) -> str:
            hint = f": {_HINTS[field]}" if field in _HINTS else ""
            notes.setdefault(line, f"{source}, {field}{hint}.")
            return line

        reworded(thing, note)
    return notes


def _sources() -> Iterator[tuple[str, object]]:
    for case in every_case():
        # Whole sentences for each side, since "left" and "right" are inflected elsewhere.
        yield f"Case “{case.name}”", [case.on_side(side) for side in SIDES]
    for mechanism in mechanisms().values():
        yield f"Mechanism “{mechanism.name}”", mechanism
    for script in source_scripts().values():
        yield f"Scenario “{script.title}”", script
    for idea in ideas():
        yield f"Idea “{idea.title}”", idea
    yield "Generated scenario", read_toml("generated.toml")
    yield "Generated patient", read_toml("identities.toml")["history"]
