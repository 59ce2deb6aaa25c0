"""The parts of a workbook's archive, mended where openpyxl would lose what they say."""

import io
import re
import zipfile

_STRICT = b"http://purl.oclc.org/ooxml/"
_AS_TRANSITIONAL = {
    b"spreadsheetml/main": b"spreadsheetml/2006/main",
    b"drawingml/": b"drawingml/2006/",
    b"officeDocument/": b"officeDocument/2006/",
}
_RAISED_RUN = re.compile(
    rb"""(vertAlign\s+val=["']superscript["'](?:(?!</(?:\w+:)?r>).){0,2000}?"""
    rb"""<(?:\w+:)?t(?:\s[^>]*)?>)([^<]*)""",
    re.DOTALL,
)
_RAISED = str.maketrans("0123456789-−+.,", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻⁺˙˙")
_SHEET = re.compile(rb"<(?:\w+:)?sheet\s")
_NEVER_CALCULATED = re.compile(rb"""fullCalcOnLoad=["'](?:1|true)""")


def mended(data: bytes) -> bytes:
    """The workbook with the namespaces of ordinary Open XML, and raised digits as characters."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        names = [name for name in archive.namelist() if name.endswith((".xml", ".rels"))]
        if not any(_needs_mending(archive.read(name)) for name in names):
            return data
        copy = io.BytesIO()
        with zipfile.ZipFile(copy, "w") as written:
            for name in dict.fromkeys(names):
                written.writestr(name, _mended_part(archive.read(name)))
    return copy.getvalue()


def _needs_mending(part: bytes) -> bool:
    return _STRICT in part or b"superscript" in part


def _mended_part(part: bytes) -> bytes:
    for strict, ordinary in _AS_TRANSITIONAL.items():
        part = part.replace(_STRICT + strict, b"http://schemas.openxmlformats.org/" + ordinary)
    return _RAISED_RUN.sub(_raised, part)


def _raised(run: re.Match[bytes]) -> bytes:
    text = run[2].decode()
    return run[1] + (text if "&" in text else text.translate(_RAISED)).encode()


def sheets_listed(archive: zipfile.ZipFile) -> int:
    return len(_SHEET.findall(_index(archive)))


def asks_to_be_calculated(archive: zipfile.ZipFile) -> bool:
    """Some libraries store 0 for each formula, and ask the spreadsheet to calculate on opening."""
    return bool(_NEVER_CALCULATED.search(_index(archive)))


def _index(archive: zipfile.ZipFile) -> bytes:
    return b"".join(archive.read(n) for n in archive.namelist() if n.endswith("workbook.xml"))
