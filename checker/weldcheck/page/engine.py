"""The checker as the page runs it: on uploads alone, with rule sets that are loaded once."""

import json
from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, NamedTuple

from weldcheck.assessment.project.runs import Options, Run
from weldcheck.assessment.results import Report
from weldcheck.design.designs import Design
from weldcheck.design.overrides import DesignReader
from weldcheck.digests import recording
from weldcheck.experiments.precedent import published_tests
from weldcheck.experiments.published import published_series
from weldcheck.rulebook.library import Library
from weldcheck.uploads import only_uploads, upload_path


class Upload(NamedTuple):
    """The design's file, by its ``name``, among the files that it may name."""

    name: str
    files: Mapping[str, bytes]

    @classmethod
    def of(cls, name: str, design: Mapping[str, Any], files: Mapping[str, bytes]) -> "Upload":
        """An upload has no folder, so it stands for neither of two files with its name."""
        meant = defaultdict(set)
        for text in texts_in(design):
            name_alone = text.strip().partition("#")[0].replace("\\", "/").removeprefix("./")
            meant[upload_path(name_alone)].add(name_alone)
        kept = {own: data for own, data in files.items() if len(meant[upload_path(own)]) < 2}
        return cls(name, {**kept, name: design_text(design).encode()})


def design_text(design: Mapping[str, Any]) -> str:
    """The file that is saved. It is also the one that is checked."""
    text = json.dumps(design, indent=2, ensure_ascii=False, default=str)
    return text.encode(errors="backslashreplace").decode() + "\n"


def texts_in(value: object) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, Mapping | list):
        for item in value.values() if isinstance(value, Mapping) else value:
            yield from texts_in(item)


class Engine:
    def __init__(self, options: Options) -> None:
        """Raises ``InputError`` for a fault in the user's rule sets."""
        with recording(dict(options.files)) as files:
            self.library = Library(options.rule_folders)
            rule_sets = [self.library.get(name) for name in self.library.ids]
        self.rule_sets = sorted(rule_sets, key=lambda each: each.manifest.kind == "research")
        published_series()  # Its table is read once, and within a check only uploads can be.
        self.options = replace(options, files=files, commentary=published_tests)

    def check(self, upload: Upload, explain: bool = False, audit: bool = False) -> Report:
        """What `weldcheck check` reports, or `weldcheck audit`."""
        run = _Run(replace(self.options, explain=explain, audit=audit), self.library)
        with only_uploads(upload.files):
            run.assess([upload_path(upload.name)])
        return run.report()

    @contextmanager
    def reading(self, upload: Upload) -> Iterator[Design]:
        """Its joints name files as they are assessed, so that must be done within."""
        with only_uploads(upload.files):
            yield DesignReader(self.options.defaults, {}, {}).read(upload_path(upload.name))


class _Run(Run):
    def __init__(self, options: Options, library: Library) -> None:
        super().__init__(options)
        self._library = library

    def library_for(self, design: Design) -> Library:
        return self._library
