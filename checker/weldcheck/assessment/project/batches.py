"""A batch of a design's joints, assessed in this process or in another, with the same results."""

import os
import pickle
import threading
from collections.abc import Iterable, Set
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from time import thread_time
from typing import NamedTuple

from weldcheck.assessment.project.superseded import assess_pinned, rule_sets_used
from weldcheck.assessment.request import Commentary
from weldcheck.assessment.results import JointResult
from weldcheck.design.designs import Design
from weldcheck.design.excerpts import ExcerptReader, Spot, heading_of, rows_of
from weldcheck.design.joints import Joint
from weldcheck.digests import Digests, recording
from weldcheck.findings import Finding
from weldcheck.rulebook.library import Library
from weldcheck.version import __version__


def unique_name() -> str:
    return os.urandom(16).hex()


class Terms(NamedTuple):
    """How each joint of a run is assessed."""

    audit: bool
    explain: bool
    max_utilisation: float | None
    commentary: Commentary | None

    def assess(self, joint: Joint, library: Library, waived: Set[str] = frozenset()) -> JointResult:
        return assess_pinned(joint, library, waived=waived, **self._asdict())


class Job(NamedTuple):
    """All that a worker needs but the named files and the rule files, which it reads itself.

    ``heading`` and ``rows`` are pickled already, so that an executor has nothing to look through.
    """

    run: str
    design: str
    terms: Terms
    rule_folders: tuple[str, ...]
    heading: bytes
    rows: bytes


class Answer(NamedTuple):
    """``results`` are pickled, and the rest says what they were worked out from."""

    version: str
    rule_sets: set[str]
    files: Digests
    results: bytes
    seconds: float


@dataclass(eq=False)
class Workload:
    """The joints of one design, and what they are assessed with."""

    run: str
    design: Design
    library: Library
    terms: Terms
    name: str = field(default_factory=unique_name)

    def assess(self, indices: range) -> list[JointResult]:
        return [self._assessed(index) for index in indices]

    def job(self, indices: range) -> Job:
        folders = tuple(folder.as_posix() for folder in self.library.folders)
        rows = pickle.dumps(rows_of(self.design, indices))
        return Job(self.run, self.name, self.terms, folders, self._heading, rows)

    def results_of(self, answer: Answer, indices: range) -> list[JointResult]:
        """Raises ``ValueError`` if the worker has another weldcheck, or other rules."""
        if answer.version != __version__:
            raise ValueError(f"a worker has weldcheck {answer.version}, not {__version__}")
        results = pickle.loads(answer.results)
        if answer.rule_sets != _hashes(results, self.library):
            raise ValueError("a worker has other rule files")
        # Bad input is told in the order of its lines, and a worker may just lack a named file.
        return [
            self._assessed(index) if result.verdict == "invalid" else self._placed(result)
            for index, result in zip(indices, results, strict=True)
        ]

    @cached_property
    def _heading(self) -> bytes:
        return pickle.dumps(heading_of(self.design))

    def _assessed(self, index: int) -> JointResult:
        return self.terms.assess(self.design.joint(index), self.library)

    def _placed(self, result: JointResult) -> JointResult:
        line = result.line
        line = line.place_in(self.design).line if isinstance(line, Spot) else line
        return replace(result, line=line, findings=tuple(map(self._at_its_place, result.findings)))

    def _at_its_place(self, finding: Finding) -> Finding:
        if not isinstance(finding.line, Spot):
            return finding
        return replace(finding, **finding.line.place_in(self.design)._asdict())


class _Kept(threading.local):
    """What a worker keeps from its last job, so that it reads no file twice."""

    rules: tuple[object, Library, Digests] | None = None
    design: tuple[str, ExcerptReader, Digests] | None = None


_kept = _Kept()


def do(job: Job) -> Answer:
    """What a worker runs."""
    start = thread_time()
    if _kept.rules is None or _kept.rules[0] != (job.run, job.rule_folders):
        with recording({}) as rule_files:
            library = Library(map(Path, job.rule_folders))
        _kept.rules = (job.run, job.rule_folders), library, rule_files
    if _kept.design is None or _kept.design[0] != job.design:
        _kept.design = job.design, ExcerptReader(pickle.loads(job.heading)), {}
    (_, library, rule_files), (_, reader, files) = _kept.rules, _kept.design
    with recording(files):
        results = [job.terms.assess(reader.joint(row), library) for row in pickle.loads(job.rows)]
    used, pickled = _hashes(results, library), pickle.dumps(results)
    return Answer(__version__, used, rule_files | files, pickled, thread_time() - start)


def _hashes(results: Iterable[JointResult], library: Library) -> set[str]:
    return {rules.contents.sha256 for rules in rule_sets_used(results, library)}
