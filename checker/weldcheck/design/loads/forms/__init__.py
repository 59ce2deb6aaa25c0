"""The forms of a load case. Each is a module with a ``LoadForm``."""

from weldcheck.design.loads.forms import (
    channels,
    constant,
    equivalent,
    history,
    spectrum,
    states,
    weibull,
)

FORMS = (
    states.FORM,
    channels.FORM,
    history.FORM,
    spectrum.FORM,
    weibull.FORM,
    equivalent.FORM,
    constant.FORM,
)
"""In the order in which they are tried; the last takes any case."""
