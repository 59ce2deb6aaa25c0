"""The forms of a load case. Each is a module with a ``LoadForm``."""

from weldcheck.design.loads.forms import constant, equivalent, history, spectrum, weibull

FORMS = (history.FORM, spectrum.FORM, weibull.FORM, equivalent.FORM, constant.FORM)
"""In the order in which they are tried; the last takes any case."""
