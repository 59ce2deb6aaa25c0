from support import STIFFENER, design, load
from weldcheck.assessment.project import workers
from weldcheck.assessment.project.runs import Options, run


def test_shared_among_cores_a_design_gives_the_same_report(monkeypatch):
    monkeypatch.setattr(workers, "LEAST_SHARED", 10)
    joints = [STIFFENER | {"loading": load(20 + number / 9)} for number in range(600)]
    joints[400] |= {"id": "J2"}
    joints[450] |= {"thickness": 20}
    waiver = {"joint": "J599", "code": "fatigue-exceeded", "reason": "Tested", "approver": "QA"}
    whole = design(*joints, waivers=[waiver])
    shared = run([whole], Options(workers=workers.available_cores()))
    assert shared == run([whole], Options())
    assert [shared.joints[i].verdict for i in (1, 400, 450, 597, 598)] == [
        "pass",
        "invalid",
        "invalid",
        "fail",
        "pass",
    ]
