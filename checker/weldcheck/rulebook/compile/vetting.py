"""What a user's own rule set must pass before any joint is checked under it."""

import json
import re
from collections.abc import Callable, Collection, Iterator

from weldcheck.findings import Finding, InputError, did_you_mean
from weldcheck.rulebook.store.folders import MANIFEST, Contents, fault, rows_of

MOST_ENTRIES = 2000
MOST_ROWS = 10_000
_PROSE = {"id", "title", "clause", "note", "text", "message", "mend"}


def refuse_excess(contents: Contents) -> None:
    """Compiling takes more than linear time, so its input is bounded."""
    entries = [written.entry for written in contents.entries.values()]
    rows = sum(
        len(rows_of(entry, contents.entries)) + len(getattr(entry, "overrides", ()))
        for entry in entries[:MOST_ENTRIES]
    )
    if len(entries) > MOST_ENTRIES or rows > MOST_ROWS:
        message = (
            f"with what it extends, a rule set may have at most {MOST_ENTRIES} entries, "
            f"and {MOST_ROWS} rows and overrides"
        )
        raise InputError(fault(contents.folder / MANIFEST, message))


def unread_tables(
    contents: Contents, own: Collection[str], built_in: Callable[[], Collection[str]]
) -> Iterator[Finding]:
    """Tables of the sets ``own`` that nothing asks for, as when an override's id is misspelt.

    ``built_in`` gives the shipped tables' ids, since the checker asks for some of them itself.
    """
    facts = contents.facts
    tables = [w for w in contents.section("table") if w.origin in own and w.entry.id not in facts]
    if not tables:
        return
    written = (json.dumps(w.entry.model_dump(exclude=_PROSE)) for w in contents.entries.values())
    words = {word for text in written for word in re.findall(r"\w+", text)}
    unread = [table for table in tables if table.entry.id not in words]
    known = built_in() if unread else ()
    for entry, path, _ in unread:
        if entry.id not in known:
            hint = did_you_mean(entry.id, [*known, *facts]) or "Name it in a formula, or remove it."
            message = f"table '{entry.id}': no rule reads it, so it changes nothing. {hint}"
            yield fault(path, message, entry.id)
