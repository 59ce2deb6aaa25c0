"""Cross-sections of random kind and size, from thin sheet to heavy plate."""

import math

from weldcheck.mechanics.section import outlines


def random_section(draw):
    """A section and the radius to round it with. Raises ``SectionError`` if it cannot be built."""
    t = math.exp(draw.uniform(math.log(1), math.log(100)))
    radius = draw.choice([0.0, 1.0 if t >= 5 else 0.05])
    plates = outlines.Plates(t, draw.choice([draw.uniform(2, 10) * t, math.inf]))
    offset = plates._replace(offset=draw.choice([0, draw.uniform(0, 0.25) * t]))
    weld = outlines.Fillet(draw.uniform(0.2, 1.2) * t, draw.choice([45, draw.uniform(20, 70)]))
    other, length = draw.uniform(0.3, 2) * t, draw.uniform(1, 15) * t
    share, sides = draw.choice([0, 1, draw.uniform(0.05, 0.95)]), draw.choice([1, 2])
    cap = draw.uniform(0.6, 2) * t, draw.uniform(0.02, 0.25) * t
    flank = draw.choice([None, 30, draw.uniform(15, 80)])
    one_side = sides == 1 and draw.random() < 0.5
    kinds = [
        (
            outlines.butt_weld,
            offset if sides == 2 else plates,
            cap,
            flank,
            sides,
            0.6 * share * t,
            one_side,
        ),
        (outlines.attachment, plates, other, 3 * t, weld, sides, share * other),
        (outlines.attachment, plates, length, other, weld, sides, length),
        (outlines.cruciform, offset, other, 3 * t, weld, share * t),
        (outlines.double_lap, plates, length, other, weld),
        (outlines.single_lap, plates, length, weld),
    ]
    shape, *dimensions = draw.choice(kinds)
    return shape(*dimensions), radius
