"""How a workbook is told from other files, without loading what reads it."""

_ZIP, OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
SAVE_AGAIN = (
    "Open it in a spreadsheet program, and save it as .xlsx or CSV. If a search of its folder "
    "found it and it is no schedule, list it under exclude in the settings."
)


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, OLD_OFFICE))
