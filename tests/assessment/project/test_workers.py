"""Whoever assesses a joint, the report is the same."""

import hashlib
import pickle
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import chdir
from pathlib import Path
from types import MappingProxyType

import loky
import pytest

import weldcheck
from support import CASES, STIFFENER, design, load, write_design
from weldcheck.assessment.project import batches, pool, workers
from weldcheck.assessment.project.runs import Options, run
from weldcheck.reporting import render

SPECTRUM = "stress_range (MPa),cycles\n{},2000000\n"


class Elsewhere(Executor):
    """Runs each job at once in another folder, and passes only what can be pickled."""

    def __init__(self, folder=".", tamper=lambda answer: answer):
        self.folder, self.tamper, self.jobs = folder, tamper, 0

    def submit(self, function, job):
        self.jobs += 1
        future = Future()
        with chdir(self.folder):
            answer = function(pickle.loads(pickle.dumps(job)))
        future.set_result(self.tamper(pickle.loads(pickle.dumps(answer))))
        return future


@pytest.fixture(autouse=True)
def project(tmp_path, monkeypatch):
    """A design with all that depends on the order of joints, and with a named file."""
    monkeypatch.chdir(tmp_path)
    Path("loads.csv").write_text(SPECTRUM.format(90))
    joints = [STIFFENER | {"loading": load(70 + number / 4)} for number in range(60)]
    joints[10] |= {"assumed_fat": 71}
    joints[20] |= {"id": "J2"}
    joints[25] |= {"thickness": 20, "leg": "wide"}
    joints[30] |= {"loading": {"spectrum": "loads.csv"}}
    waiver = {"joint": "J59", "code": "fatigue-exceeded", "reason": "Tested", "approver": "QA"}
    top = {"waivers": [waiver], "loadings": {"unused": {"cycles": "many"}}}
    write_design(Path("a.json"), *joints, defaults={"assumed_fat": 80}, **top)


def test_a_pool_gives_the_report_of_one_process():
    with loky.ProcessPoolExecutor(1) as executor:
        shared = weldcheck.check("a.json", executor=executor)
    assert shared == weldcheck.check("a.json")
    verdicts = [shared.joints[index].verdict for index in (1, 20, 25, 30, 57, 58)]
    assert verdicts == ["pass", "invalid", "invalid", "fail", "fail", "pass"]
    digest = hashlib.sha256(Path("loads.csv").read_bytes()).hexdigest()
    assert [each.sha256 for each in shared.files if each.file == "loads.csv"] == [digest]


@pytest.mark.parametrize("command", [weldcheck.check, weldcheck.audit])
def test_every_case_has_the_same_report_from_an_executor(command):
    executor, given = Elsewhere(), {"explain": True, "overrides": {"scale": 1.1}}
    shared = command(CASES, "absent.json", "a.json", executor=executor, **given)
    alone = command(CASES, "absent.json", "a.json", **given)
    assert render(shared, "json") == render(alone, "json") and executor.jobs > 10


def test_threads_will_do_as_an_executor():
    with ThreadPoolExecutor(3) as executor:
        assert weldcheck.check("a.json", executor=executor) == weldcheck.check("a.json")


def test_a_joint_whose_file_a_worker_lacks_is_checked_by_the_caller(tmp_path_factory):
    shared = weldcheck.check("a.json", executor=Elsewhere(tmp_path_factory.mktemp("empty")))
    assert shared == weldcheck.check("a.json")


def test_a_workers_other_file_of_the_same_name_gives_no_false_pass(tmp_path_factory):
    other = tmp_path_factory.mktemp("other")
    (other / "loads.csv").write_text(SPECTRUM.format(10))
    with pytest.warns(RuntimeWarning, match="another loads.csv"):
        assert weldcheck.check("a.json", executor=Elsewhere(other)) == weldcheck.check("a.json")


@pytest.mark.parametrize(
    ("change", "told"), [({"version": "0.0.1"}, "0.0.1"), ({"rule_sets": set()}, "other rule")]
)
def test_a_worker_with_another_weldcheck_is_not_believed(change, told):
    executor = Elsewhere(tamper=lambda answer: answer._replace(**change))
    with pytest.warns(RuntimeWarning, match=told):
        assert weldcheck.check("a.json", executor=executor) == weldcheck.check("a.json")


def test_a_design_that_cannot_be_sent_is_still_checked():
    whole = design(STIFFENER | {"loading": MappingProxyType(load(90))})
    with pytest.warns(RuntimeWarning, match="pickle"):
        assert weldcheck.check(whole, executor=Elsewhere()).verdict == "fail"


@pytest.mark.parametrize(
    ("seconds", "jobs", "started"), [(0.001, 4, []), (0.03, 4, [2]), (5, 4, [3]), (5, 1, [])]
)
def test_workers_start_only_where_the_time_of_a_joint_repays_them(
    monkeypatch, seconds, jobs, started
):
    counts = []
    monkeypatch.setattr(pool, "pool", lambda count: counts.append(count) or Elsewhere())
    monkeypatch.setattr(workers._Pace, "seconds", seconds)
    shared = run(["a.json"], Options(jobs=jobs))
    assert counts == started and shared == weldcheck.check("a.json")


def test_many_small_designs_are_shared_too(monkeypatch):
    executor = Elsewhere()
    monkeypatch.setattr(pool, "pool", lambda count: executor)
    monkeypatch.setattr(workers._Pace, "seconds", 0.5)
    designs = [design(STIFFENER | {"loading": load(stress)}) for stress in range(75, 85)]
    assert run(designs, Options(jobs=2)) == weldcheck.check(*designs) and executor.jobs == 10


def test_a_machine_that_cannot_start_workers_does_without(monkeypatch):
    def refuse(*arguments, **options):
        raise OSError("no semaphores")

    monkeypatch.setattr(loky, "ProcessPoolExecutor", refuse)
    monkeypatch.setattr(workers, "LARGE_INPUT", 1)
    assert run(["a.json"], Options(jobs=2)) == weldcheck.check("a.json")


def test_a_job_names_no_class_of_one_system():
    jobs = []
    executor = Elsewhere()
    executor.submit = lambda do, job: jobs.append(job) or Elsewhere().submit(do, job)
    weldcheck.check("a.json", rules=[], executor=executor)
    assert isinstance(jobs[0], batches.Job) and b"pathlib" not in pickle.dumps(jobs)
