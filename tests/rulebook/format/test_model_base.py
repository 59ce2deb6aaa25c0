"""Shipped rule files are read without pydantic, so they are validated here."""

import pytest
import tomli

from weldcheck.resources import shipped
from weldcheck.rulebook.format.model_base import _twin
from weldcheck.rulebook.format.models import RuleFile, Segment
from weldcheck.rulebook.store.releases import today


def test_every_shipped_file_is_valid_and_reads_as_pydantic_reads_it():
    paths = {
        path
        for release in (today(), *today().earlier)
        for folder in ("common", *release.ids)
        for path in release.paths(folder)
    }
    assert len(paths) > len(today().ids)
    for path in paths:
        written = tomli.loads(path.read_text(encoding="utf-8-sig"))
        theirs = _twin(RuleFile).model_validate(written).model_dump(exclude={"symbols"})
        # As text, 80 and 80.0 differ.
        ours = RuleFile(**written).model_dump(exclude={"symbols"})
        assert repr(ours) == repr(theirs), path.relative_to(shipped("rules"))


@pytest.mark.parametrize("written", [{}, {"slope": 3, "untill": 5e6}])
def test_a_missing_or_unknown_key_is_refused_even_in_a_shipped_file(written):
    with pytest.raises(ValueError, match=r"slope|untill"):
        Segment(**written)
