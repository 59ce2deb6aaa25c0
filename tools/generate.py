"""Rewrite the files that are made from the code and the rules: python tools/generate.py [NAME...]

Each module in generators/ has ``files()``, which gives each file's path and text. With no
NAME, the hashes of the unreleased rule sets are renewed first.
"""

import runpy
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def generators() -> list[Path]:
    return sorted((ROOT / "tools" / "generators").glob("*.py"))


def files_of(generator: Path) -> dict[str, str]:
    files: dict[str, str] = runpy.run_path(str(generator))["files"]()
    return files


if __name__ == "__main__":
    if not sys.argv[1:]:
        locking = runpy.run_path(str(ROOT / "tools" / "lock_rules.py"))
        locking["lock"](ROOT / "rules", amend=True)
    for generator in generators():
        if generator.stem in sys.argv[1:] or not sys.argv[1:]:
            for name, text in files_of(generator).items():
                (ROOT / name).parent.mkdir(parents=True, exist_ok=True)
                (ROOT / name).write_text(text, encoding="utf-8", newline="\n")
