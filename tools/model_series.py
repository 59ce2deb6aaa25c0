"""Solve the cross-section of each published series that has sizes: python tools/model_series.py

It rewrites rules/evidence/aluminium-model.csv, so that `weldcheck evidence` need solve nothing.
"""

from pathlib import Path

from weldcheck.experiments.probing import modelled_factor
from weldcheck.experiments.published import MODEL_FILE, published_series
from weldcheck.experiments.series import LOCAL_APPROACHES
from weldcheck.rulebook.library import Library

if __name__ == "__main__":
    library, lines = Library(), [",".join(["series", *LOCAL_APPROACHES])]
    for series in published_series():
        if series.has_every_quantity:
            factors = (modelled_factor(series, approach, library) for approach in LOCAL_APPROACHES)
            lines.append(",".join([series.name, *(f"{factor:.4g}" for factor in factors)]))
    path = Path(__file__).resolve().parents[1] / "rules" / "evidence" / MODEL_FILE
    path.write_text("\n".join(lines) + "\n", encoding="utf-8", newline="\n")
