"""Designs in, report out."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, Any

from weldcheck.assessment.project.batches import Terms, Workload, unique_name
from weldcheck.assessment.project.remedies import with_remedies
from weldcheck.assessment.project.superseded import rule_sets_used
from weldcheck.assessment.project.waiving import Waivers, unused
from weldcheck.assessment.project.workers import Batch, Workers
from weldcheck.assessment.request import Commentary
from weldcheck.assessment.results import (
    DesignRead,
    FileRead,
    JointResult,
    Report,
    RuleSetUsed,
    SymbolUsed,
)
from weldcheck.design.designs import Design, as_duplicate
from weldcheck.design.designs import Source as Source
from weldcheck.design.discovery import Excluded, discover, files_named, files_quoted
from weldcheck.design.overrides import DesignReader
from weldcheck.design.title_blocks import read_project
from weldcheck.design.waivers import WrittenWaiver, read_waivers
from weldcheck.digests import Digests, recording
from weldcheck.findings import Finding, InputError, Place, finding_at
from weldcheck.paths import is_file, real_path, size_of
from weldcheck.rulebook.compile.rules import RuleSet
from weldcheck.rulebook.library import Library
from weldcheck.rulebook.store.releases import today

if TYPE_CHECKING:
    from concurrent.futures import Executor

# Finding what would make a joint pass takes many assessments.
MOST_REMEDIED = 20


@dataclass(frozen=True, kw_only=True)
class Options:
    """``facts`` and then ``defaults`` fill what a design lacks; ``overrides`` replace what it has.

    ``defaults`` and ``waivers`` come from the settings, and ``files`` were read before the run.
    ``progress`` is told the joints done, of those found. ``on_inputs`` is told the files that the
    run depends on. ``jobs`` and ``executor`` are those of ``Workers``.
    """

    audit: bool = False
    explain: bool = False
    commentary: Commentary | None = None
    strict: bool = False
    jobs: int | None = 1
    executor: "Executor | None" = None
    max_utilisation: float | None = None
    rule_folders: tuple[Path, ...] = ()
    defaults: Mapping[str, Any] = field(default_factory=dict)
    facts: Mapping[str, Any] = field(default_factory=dict)
    overrides: Mapping[str, Any] = field(default_factory=dict)
    waivers: tuple[WrittenWaiver, ...] = ()
    excluded: Excluded = field(default_factory=Excluded)
    files: Digests = field(default_factory=dict)
    progress: Callable[[int, int], None] | None = None
    on_inputs: Callable[[Iterable[Path]], None] | None = None


class Run:
    """Gathers the results of any number of designs."""

    def __init__(self, options: Options) -> None:
        self.options = options
        self._reader = DesignReader(options.defaults, options.facts, options.overrides)
        self._terms = Terms(
            options.audit, options.explain, options.max_utilisation, options.commentary
        )
        self._name = unique_name()
        self._joints: list[JointResult] = []
        # A list for each design: one is read while the joints of those before it are assessed.
        self._findings: list[list[Finding]] = []
        self._designs: list[DesignRead] = []
        self._files = dict(options.files)
        self._libraries: dict[tuple[Path, ...], Library] = {}
        self._used: dict[str, RuleSetUsed] = {}
        self._found = self._failures = 0

    def library_for(self, design: Design) -> Library:
        folders = (*self.options.rule_folders, *design.rule_folders)
        if folders not in self._libraries:
            self._libraries[folders] = Library(folders)
        return self._libraries[folders]

    def assess(self, named: Iterable[Source]) -> None:
        options, faults = self.options, list[Finding]()
        self._findings.append(faults)
        sources = discover(named, options.excluded, faults)
        with (
            recording(self._files),
            Workers(options.jobs, options.executor, self._files) as workers,
        ):
            workers.expect(sum(size_of(source) for source in sources if isinstance(source, str)))
            batches = workers.assessed(self._workloads(sources), len(sources))
            for workload, own in groupby(batches, lambda batch: batch.workload):
                self._gather(workload, own)

    def report(self) -> Report:
        options = self.options
        findings = list({finding: None for each in self._findings for finding in each})
        if not self._joints and not any(finding.severity == "error" for finding in findings):
            message = "no joint was found, so nothing was checked"
            findings.append(finding_at(Place("."), "no-joints", message, "Name a design file."))
        findings += [
            unused(entry, "its file is not there")
            for entry in options.waivers
            if entry.design is not None and not is_file(entry.design)
        ]
        return Report(
            command="audit" if options.audit else "check",
            strict=options.strict,
            max_utilisation=options.max_utilisation,
            overrides=tuple(self._reader.replaced),
            designs=tuple(self._designs),
            files=tuple(FileRead(*each) for each in sorted(self._files.items())),
            rule_sets=tuple(
                sorted(self._used.values(), key=lambda used: (used.id, used.version, used.sha256))
            ),
            joints=tuple(self._joints),
            findings=(*findings, *self._reader.not_taken()),
        )

    def _workloads(self, sources: Sequence[Source]) -> Iterator[Workload]:
        return filter(None, map(self._opened, sources))

    def _opened(self, source: Source) -> Workload | None:
        design = None
        try:
            design = self._reader.read(source)
            self._findings.append(design.top.faults)
            file, title = design.top.origin.file, design.top.values.get("title")
            title = title.encode(errors="replace").decode() if isinstance(title, str) else None
            self._designs.append(DesignRead(file, title, read_project(design.top)))
            workload = Workload(self._name, design, self.library_for(design), self._terms)
            design.check_shared()
            self._found += len(design.rows)
            return workload
        except InputError as error:
            self._findings.append(list(error.findings))
            return None
        finally:
            if self.options.on_inputs is not None and isinstance(source, str):
                named = files_named(design) if design else files_quoted(source)
                folders = design.rule_folders if design else ()
                self.options.on_inputs([Path(source), *named, *folders])

    def _gather(self, workload: Workload, batches: Iterable[Batch]) -> None:
        """Each joint was assessed alone. What depends on the order of joints is done here."""
        options, design, library = self.options, workload.design, workload.library
        path = real_path(design.top.origin.file)
        from_settings = [entry for entry in options.waivers if entry.design == path]
        waivers = Waivers([*read_waivers(design.top), *from_settings], options.audit)
        seen, before = set[str](), len(self._joints)
        for batch in batches:
            for index, result in zip(batch.indices, batch.results or (), strict=True):
                if result.id in seen:
                    result = self._terms.assess(as_duplicate(design.joint(index)), library)
                seen.add(result.id)
                # A joint with no id is named by its position, which the next edit gives to another.
                if waivers.names(result.id) and (joint := design.joint(index)).has("id"):
                    brief = self._terms._replace(explain=False)
                    result = waivers.apply(result, partial(brief.assess, joint, library))
                if result.verdict == "fail" and self._failures < MOST_REMEDIED:
                    self._failures += 1
                    joint = design.joint(index)
                    result = with_remedies(result, joint, library, options.max_utilisation)
                self._joints.append(result)
            if options.progress is not None:
                options.progress(len(self._joints), self._found)
        design.top.faults += waivers.without_joint()
        for rules in rule_sets_used(self._joints[before:], library):
            used = describe_rule_set(rules, options.explain)
            self._used[used.sha256] = used


def run(sources: Iterable[Source], options: Options) -> Report:
    gathered = Run(options)
    gathered.assess(sources)
    return gathered.report()


def describe_rule_set(rules: RuleSet, with_symbols: bool = False) -> RuleSetUsed:
    manifest, contents = rules.manifest, rules.contents
    return RuleSetUsed(
        manifest.id,
        manifest.version,
        contents.sha256,
        manifest.title,
        manifest.kind or "code",
        manifest.extends,
        contents.overridden,
        manifest.caveat,
        contents.sources,
        _symbols(rules) if with_symbols else None,
    )


def _symbols(rules: RuleSet) -> dict[str, SymbolUsed]:
    """A version from before there were symbols takes today's."""
    contents = rules.contents
    pinned = (contents.superseded or "").partition("@")[0]
    newest = today().contents(pinned).symbols if pinned in today().ids else {}
    symbols = {**newest, **contents.symbols}
    return {name: SymbolUsed(**each.model_dump()) for name, each in symbols.items()}
