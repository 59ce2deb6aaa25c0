"""Designs in, report out."""

from collections.abc import Callable, Iterable, Mapping, Set
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

from weldcheck.assessment.joint.verdicts import assess_joint
from weldcheck.assessment.ledger import Ledger
from weldcheck.assessment.project.max_utilisation import hold_to_ceiling
from weldcheck.assessment.project.remedies import with_remedies
from weldcheck.assessment.project.superseded import assess_pinned, rule_sets_used
from weldcheck.assessment.project.waiving import Waivers, unused
from weldcheck.assessment.project.workers import mapped
from weldcheck.assessment.results import DesignRead, JointResult, Report, RuleSetUsed
from weldcheck.design.designs import Design, as_duplicate, read_design
from weldcheck.design.discovery import Excluded, discover, files_named, files_quoted
from weldcheck.design.discovery import Source as Source
from weldcheck.design.joints import Joint
from weldcheck.design.waivers import WrittenWaiver, read_waivers
from weldcheck.findings import Finding, InputError, Place, finding_at
from weldcheck.paths import is_file, real_path
from weldcheck.rulebook.compile.rules import RuleSet
from weldcheck.rulebook.library import Library

# Finding what would make a joint pass takes many assessments.
MOST_REMEDIED = 20


@dataclass(frozen=True, kw_only=True)
class Options:
    """``facts`` fill what a design lacks. ``progress`` is told the joints done, of those found.

    ``waivers`` come from the settings. ``on_inputs`` is told the files that the run depends on.
    """

    audit: bool = False
    explain: bool = False
    strict: bool = False
    workers: int = 1
    max_utilisation: float | None = None
    rule_folders: tuple[Path, ...] = ()
    facts: Mapping[str, Any] = field(default_factory=dict)
    waivers: tuple[WrittenWaiver, ...] = ()
    excluded: Excluded = field(default_factory=Excluded)
    progress: Callable[[int, int], None] | None = None
    on_inputs: Callable[[Iterable[Path]], None] | None = None


class Run:
    """Gathers the results of any number of designs."""

    def __init__(self, options: Options) -> None:
        self.options = options
        self.joints: list[JointResult] = []
        self.findings: list[Finding] = []
        self._designs: list[DesignRead] = []
        self._libraries: dict[tuple[Path, ...], Library] = {}
        self._used: dict[str, RuleSetUsed] = {}
        self._failures = 0

    def add(self, source: Source) -> None:
        design = None
        try:
            design = read_design(source, self.options.facts)
            try:
                self.joints += self._assessed(design)
            finally:
                self.findings += design.top.faults
        except InputError as error:
            self.findings += error.findings
        if self.options.on_inputs is not None and isinstance(source, str):
            named = files_named(design) if design else files_quoted(source)
            self.options.on_inputs([Path(source), *named, *(design.rule_folders if design else ())])

    def library_for(self, design: Design) -> Library:
        folders = (*self.options.rule_folders, *design.rule_folders)
        if folders not in self._libraries:
            self._libraries[folders] = Library(folders)
        return self._libraries[folders]

    def report(self) -> Report:
        options, findings = self.options, list(dict.fromkeys(self.findings))
        if not self.joints and not any(finding.severity == "error" for finding in findings):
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
            designs=tuple(self._designs),
            rule_sets=tuple(
                sorted(self._used.values(), key=lambda used: (used.id, used.version, used.sha256))
            ),
            joints=tuple(self.joints),
            findings=tuple(findings),
        )

    def _assessed(self, design: Design) -> list[JointResult]:
        file, title = design.top.origin.file, design.top.values.get("title")
        title = title.encode(errors="replace").decode() if isinstance(title, str) else None
        self._designs.append(DesignRead(file, title))
        options, library, path = self.options, self.library_for(design), real_path(file)
        from_settings = [entry for entry in options.waivers if entry.design == path]
        waivers = Waivers([*read_waivers(design.top), *from_settings], options.audit)
        assess = partial(
            assess_pinned,
            library=library,
            audit=options.audit,
            explain=options.explain,
            review=self._review(),
        )
        results: list[JointResult] = []
        seen, before, count = set[str](), len(self.joints), len(design.rows)
        # Each joint is assessed alone. What depends on the order of joints is done here, in order.
        for index, result in enumerate(
            mapped(lambda i: assess(design.joint(i)), count, options.workers)
        ):
            if result.id in seen:
                result = assess(as_duplicate(design.joint(index)))
            seen.add(result.id)
            if waivers.names(result.id):
                result = self._waived(result, design.joint(index), library, waivers)
            if result.verdict == "fail" and self._failures < MOST_REMEDIED:
                self._failures += 1
                result = with_remedies(result, design.joint(index), library, self._review())
            results.append(result)
            if options.progress is not None:
                options.progress(before + len(results), before + count)
        self.findings += waivers.without_joint()
        for used in map(describe_rule_set, rule_sets_used(results, library)):
            self._used[used.sha256] = used
        return results

    def _waived(
        self, result: JointResult, joint: Joint, library: Library, waivers: Waivers
    ) -> JointResult:
        # A joint with no id is named by its position, which the next edit gives to another.
        if not joint.has("id"):
            return result
        assess = partial(assess_joint, joint, library, audit=self.options.audit, explain=False)
        return waivers.apply(result, lambda waived: assess(review=self._review(waived)))

    def _review(self, waived: Set[str] = frozenset()) -> Callable[[Ledger], None] | None:
        """The project's own say in a trial: its ceiling counts, and waived failures do not."""
        ceiling = self.options.max_utilisation

        def review(trial: Ledger) -> None:
            if ceiling is not None:
                hold_to_ceiling(trial, ceiling)
            trial.remarks = [
                r for r in trial.remarks if r.verdict != "fail" or r.code not in waived
            ]

        return review if waived or ceiling is not None else None


def run(sources: Iterable[Source], options: Options) -> Report:
    gathered = Run(options)
    for source in discover(sources, options.excluded, gathered.findings):
        gathered.add(source)
    return gathered.report()


def describe_rule_set(rules: RuleSet) -> RuleSetUsed:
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
    )
