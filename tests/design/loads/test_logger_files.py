"""Histories as loggers and solvers lay them out. Each holds the samples 0, 120.5, -60 and 0."""

import pytest

from weldcheck.design.files.named_files import NamedFile
from weldcheck.design.files.samples import tables as sample_tables

HALVES = [120.5, 180.5, 60]
MPA, SG1, SECOND = {"unit": "MPa"}, {"column": "SG1"}, {"column": 2}


def rows(pattern, mark="."):
    samples = ("0.0", "120.5", "-60.0", "0.0")
    return "".join(
        pattern.format(t=t, s=s.replace(".", mark)) + "\n" for t, s in enumerate(samples)
    )


COMMAS, TABS, BLANKS = rows("{t},{s}"), rows("{t}\t{s}"), rows("   {t}.0    {s}")
HEADED = f"Time [s],SG1 [MPa]\n{COMMAS}"


def labview(unit, data=TABS, names="X_Value\tSG1\tComment"):
    return (
        "LabVIEW Measurement\t\nSeparator\tTab\nDate\t2025/03/04\nTime\t10:15:00.5\n"
        f"***End_of_Header***\t\n\t\n{segment(unit, data, names)}"
    )


def segment(unit, data, names="X_Value\tSG1\tComment", time="10:15:00.5"):
    return (
        f"Channels\t1\t\nSamples\t4\t\nTime\t{time}\t\nY_Unit_Label\t{unit}\t\nX0\t0.0\t\n"
        f"Delta_X\t1.0\t\n***End_of_Header***\t\t\n{names}\n{data}"
    )


def toa5(unit, name="SG1"):
    return (
        f'"TOA5","Span","CR6","1","Std.10","CPU:a.CR6","12","Fast"\n"TIMESTAMP","RECORD","{name}"\n'
        f'"TS","RN","{unit}"\n"","","Smp"\n' + rows('"2025-03-04 10:00:0{t}",{t},{s}')
    )


def catman(unit):
    return (
        "HBM_CATMAN_DATAFILE_40\n\n04.03.2025\n10:15\nCHANNELS: 2\nSEPARATOR: 9\nMAXLINES: 4\n\n"
        f"Time  1 - default sample rate\tSG1\ns\t{unit}\n04.03.25 10:12\t04.03.25 10:12\n"
        "dt =20 ms\tdt =20 ms\n0\t900\nElectrical\tmV/V\n0\t2,1\n\n" + rows("{t},00\t{s}\t", ",")
    )


READ = {
    "LabVIEW": (labview("MPa"), {}),
    "LabVIEW by name": (labview("MPa"), SG1),
    "LabVIEW with no times": (labview("MPa", rows("\t{s}")), SG1),
    "LabVIEW with a comment": (labview("MPa", TABS.replace("\n", "\tlorry\n", 1)), SECOND),
    "LabVIEW in segments": (
        labview("MPa", "0\t0\n1\t120.5\n\t\n") + segment("MPa", "2\t-60\n3\t0\n", time="10:16:00"),
        SG1,
    ),
    "TOA5": (toa5("MPa"), {}),
    "TOA5 with an array": (toa5("MPa", "SG(2)"), {"column": "SG(2)"}),
    "TOA5 with no unit": (toa5(""), {"column": 3, **MPA}),
    "catman": (catman("N/mm²"), {}),
    "catman by name": (catman("MPa"), SG1),
    "a block of settings": (
        "Data info\nFile name: a.dxd\nStart time: 3/4/2025 10:15:00\nSample rate: 200\n\nEvents\n"
        f"Type\tTime\tComment\nstart\t0\t\n\nData1\nTime (s)\tSG1 (MPa)\n{TABS}",
        {},
    ),
    "a date as title": (f"2025-03-04\nSpan 2\n{HEADED}", {}),
    "settings": (f"Channel,SG1\nUnit,MPa\nSample rate,200\nSerial,4711\nBox,7\n{COMMAS}", SG1),
    "settings by number": (f"Channel,SG1\nUnit,MPa\nSample rate,200\n{COMMAS}", SECOND),
    "units above names": (f"s,MPa\ntime,SG1\n{COMMAS}", {}),
    "a unit in a title": (f"# Unit: MPa\ntime,SG1\n{COMMAS}", {}),
    "a bracket that is no unit": (f"time,SG1 (top)\ns,MPa\n{COMMAS}", {}),
    "names listed above": ("Channel,SG1\n\ntime,SG0,SG1\n" + rows("{t},7,{s}"), SG1 | MPA),
    "statistics": (f"{HEADED}\nMax.,120.5\nMin,-60\nMean value,15\nRMS,67\nStd dev,70\n", {}),
    "statistics above": (f"time,SG1 [MPa]\nMaximum,120.5\nMinimum,-60\n{COMMAS}", {}),
    "statistics at the right": ("SG1 [MPa],t\n" + rows("{s},{t}") + "180.5,Range\n", SG1),
    "a total": (f"  X   SG1\n{BLANKS}\n  -----\n  TOTAL  60.5\n  AT X = 1.\n", SG1 | MPA),
    "a header after #": (f"# made by a solver\n# time SG1\n{BLANKS}", SG1 | MPA),
    "a header after # with commas": (f"# time, SG1\n{BLANKS}", SG1 | MPA),
    "a header after !": (f"! time  SG1[MPa]\n{BLANKS}", {}),
    "a header after %": (f"%time,SG1 [MPa]\n{COMMAS}", {}),
    "a column named #": ("# time SG1\n" + rows("{t} 0.{t} {s}"), SG1 | MPA),
    "a sample commented out": (HEADED.replace("\n2,", "\n# not used\n2,"), {}),
    "names with blanks": (f"  Time    Gauge 1\n{BLANKS}", {"column": "Gauge 1", **MPA}),
    "units in brackets": (f"Load case 3.\n Time   SG1\n (sec)  (MPa)\n{BLANKS}", {}),
    "a closing sentence": (f"{HEADED}Closed on March 4, 2025\n", {}),
    "a closing sentence in blanks": (f"time SG1\n{BLANKS}\nWrote 4 samples.\n", MPA),
    "a closing word": ("SG1\n" + rows("{s}") + "\nEND\n", MPA),
    "the header again": ("t,SG1\ns,MPa\n0,0\n1,120.5\nt,SG1\ns,MPa\n2,-60\n3,0\n", {}),
    "one header again": ("SG1 [MPa]\n0\n120.5\nSG1 [MPa]\n-60\n0\n", {}),
    "months": ("when;SG1 [MPa]\n" + rows("4 March 2025 10:15:0{t};{s}", ","), {}),
    "months first": ("when,SG1 [MPa]\n" + rows("Tue Mar 04 10:15:0{t} 2025,{s}"), {}),
    "months with a comma": ("time,SG1\n" + rows('"Mar 4, 2025 1:15:0{t} PM",{s}'), MPA),
    "a point at the end": ("0.  0.\n1.  120.5\n2.  -60.\n3.  0.\n", SECOND | MPA),
    "Fortran": ("0.0D+00\n1.205D+02\n-6.0D+01\n0.0D+00\n", MPA),
    "full width": ("ｔｉｍｅ,ＳＧ１［ＭＰａ］\n０,０\n１,１２０．５\n２,－６０\n３,０\n", SG1),
    "load cases, some numbered": ("case,SG1 [MPa]\nOffset,0\n2,120.5\n3,-60\nNo load,0\n", SG1),
    "a rate and no header": (f"Sample rate,200\n{COMMAS}", SECOND | MPA),
    "dates and times in blanks": ("time  SG1\n" + rows("2025-01-01 10:00:0{t}  {s}"), SG1 | MPA),
    "a closing count": (f"{HEADED}4 rows written\n", {}),
    "load cases": ("case,SG1 [MPa]\nDead,0\nMax,120.5\nMin,-60\nDead,0\n", SG1),
}


@pytest.fixture
def history(joint, write):
    def read(text, keys, **more):
        return joint(loading={"history": {"file": write("h.txt", text), **keys}, **more})

    return read


@pytest.mark.parametrize("form", READ)
def test_a_file_as_it_was_saved(history, form):
    read = history(*READ[form])
    assert not read.faults
    assert read.loading.cycles.ranges.tolist() == pytest.approx(HALVES)


STRAINS = "0,0\n1,5.7e-4\n2,-2.9e-4\n"
REFUSED = {
    "row numbers": ("SG1,SG2\n" + rows("{t},{s},1"), SG1, "3 cells, but the header has 2"),
    "row numbers by number": ("SG1\tSG2\n" + rows("{t}\t{s}\t1"), {"column": 1}, "3 cells"),
    "row numbers in blanks": ("SG1 SG2\n" + rows("{t} {s} 1"), SG1, "3 cells"),
    "decimal commas": ("time,SG1\n" + rows("0,{t},{s}", ","), SECOND, "4 cells"),
    "a header too wide": ("Channel,SG1,SG2\n" + rows("{s},1"), SG1, "but the header has 3"),
    "LabVIEW in ksi": (labview("ksi"), {}, "says 'ksi'"),
    "LabVIEW in volts": (labview("Volts"), SG1, "'Volts' is a gauge's signal"),
    "LabVIEW in counts": (labview("counts"), SG1, "'counts' is no unit of stress"),
    "a segment in ksi": (labview("MPa") + segment("ksi", TABS), SG1, "breaks the record"),
    "TOA5 in strain": (toa5("microstrain"), {}, "header says 'microstrain'"),
    "TOA5 in digits": (toa5("digits"), SG1, "'digits' is no unit"),
    "catman in strain": (catman("µm/m"), SG1, "header says 'µm/m'"),
    "a row of mV/V": (f"time,SG1\ns,mV/V\n{COMMAS}", SECOND, "'mV/V' is a gauge's signal"),
    "a row of an unknown unit": (f"time,SG1\ns,digits\n{COMMAS}", SG1, "'digits'"),
    "a row of units above": (f"Units,ksi\ntime,SG1\n{COMMAS}", SG1, "says 'ksi'"),
    "a title in ksi": (f"All stresses in ksi\ntime SG1\n{BLANKS}", SG1, "says 'ksi'"),
    "a header out of line": (f"time of test stress (ksi)\n{rows('{t} {s}')}", SECOND, "'ksi'"),
    "a unit within a name": (f"time,SG1 [ksi] top\n{COMMAS}", {}, "says 'ksi'"),
    "a unit in a heading": (f"time,Stress [ksi]\n,SG1\n{COMMAS}", SG1, "says 'ksi'"),
    "a unit above a comment": ("# stress [ksi]\n# top\n0\n9\n", {}, "says 'ksi'"),
    "a unit of mass": (f"time,SG1\n,t/cm²\n{COMMAS}", {}, "no unit of stress"),
    "a label among settings": (f"t,SG1\nOffset,0\nLorry,90\n{COMMAS}", SG1, "'Lorry' may be"),
    "a last sample with a label": (f"{HEADED}at the end,90\n", {}, "may or may not"),
    "a last sample in words": ("SG1\n0\n9\nabout 500\n", {}, "not a number"),
    "a sum with no label": (f"{HEADED}\n,60.5\n", {}, "may be a sum"),
    "a maximum under its label": ("SG1\n0\n9\nMax\n9\n", {}, "breaks the record"),
    "two units": (f"time,SG1 [MPa]\ns,ksi\n{COMMAS}", {}, "both 'MPa' and 'ksi'"),
    "strains": (f"time,SG1\n{STRAINS}", {}, "too small"),
    "strains in per mille": ("time,Strain 1\n0,0\n1,0.57\n", {}, "named 'Strain 1'"),
    "a peak that is lost": (f"{HEADED}Max,180\n", {}, "a peak of '180'"),
    "an unknown label": (f"{HEADED}Check,180\n", {}, "may or may not be a sample"),
    "a total of load cases": ("case,SG1\nA,5\nB,9\nTotal,14\n", SG1, "may or may not"),
    "a sentence within": (f"{HEADED}Logger restarted\n{COMMAS}", {}, "breaks the record"),
    "another header": (f"{HEADED}Time [s],SG2 [MPa]\n{COMMAS}", {}, "breaks the record"),
    "a lost last sample": (f"{HEADED}4,overflow\n", {}, "'overflow' is not a number"),
    "a lost first sample": ("SG1\noverflow\n5\n9\n", {}, "'overflow'"),
    "a lost first sample by name": ("SG1\noverflow\n5\n9\n", SG1, "'overflow'"),
}


@pytest.mark.parametrize("form", REFUSED)
def test_a_refusal_names_the_true_cause(history, form):
    text, keys, cause = REFUSED[form]
    [fault] = history(text, keys | MPA).faults
    assert cause in fault.message


def test_strains_with_a_scale_are_stresses(history):
    read = history(f"time,strain\n{STRAINS}", MPA, scale=2e5)
    assert read.loading.cycles.ranges.tolist() == pytest.approx([114, 172])


@pytest.mark.parametrize("text", [f"time,strain\n{STRAINS}", "SG1\n0\n0.0005\n0\n"])
@pytest.mark.parametrize("shape", [dict, lambda case: [case, case]])
def test_shared_strains_need_a_scale_where_they_are_used(write, joint, text, shape):
    gauge = {"history": {"file": write("gauge.csv", text), **MPA}}
    top = {"loadings": {"bare": shape(gauge), "scaled": shape(gauge | {"scale": 2e5})}}
    faults = joint(top=top, loading={"use": "bare"}).faults
    assert faults
    assert all('"scale"' in fault.mend for fault in faults)
    assert not joint(top=top, loading={"use": "bare", "scale": 2e5}).faults
    assert not joint(top=top, loading={"use": "scaled"}).faults


def test_the_reader_hands_on_the_files_own_unit(write):
    samples = sample_tables.samples_in_table(NamedFile(write("h", toa5("µε")), None), None, None)
    assert (samples.unit, samples.name, samples.values.tolist()) == (
        "µε",
        "SG1",
        [0, 120.5, -60, 0],
    )


@pytest.mark.parametrize("size", [60, 75, 90, 400])
def test_labelled_rows_are_found_in_any_part_of_a_long_file(history, monkeypatch, size):
    monkeypatch.setattr(sample_tables, "_PART", size)
    text = HEADED + "9,0\n" * 200 + "Range,180.5\n"
    assert history(text, {}).loading.cycles.ranges.tolist() == HALVES


def test_statistics_under_a_sheet_are_no_samples(joint, book):
    sheet = [["time", "SG1"], ["s", "MPa"], *enumerate([0, 120.5, -60, 0]), [], ["Range", 180.5]]
    name = book(Notes=[["Read me"], ["Span 2"]], Log=sheet)
    assert joint(loading={"history": name}).loading.cycles.ranges.tolist() == HALVES
