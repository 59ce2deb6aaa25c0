"""Each site where a type of joint can crack is checked, or covered, or stops the pass."""

from weldcheck.assessment.accounting import applies
from weldcheck.assessment.resistance.classification import is_described
from weldcheck.assessment.resistance.crack_sites import sites_of
from weldcheck.assessment.site_view import SiteView
from weldcheck.rulebook.compile.accounting import DeclaredSite, declared_sites
from weldcheck.rulebook.evaluate.weighing import was_read


def account_for_sites(at: SiteView, stress: str, local_crack: str | None = None) -> None:
    """For the sites that the rule set lacks. ``at`` has the working of the joint's first check."""
    if at.request.audit or not is_described(at):
        return
    if not (possible := at.shortlist(declared_sites())):
        return
    checked = {site.site for site in sites_of(at, stress)}
    if stress == "shear" and at.get("shear_combined"):
        checked |= {site.site for site in sites_of(at)}
    for site, _, _ in possible:
        if site.site in checked or stress not in site.stresses or _is_open_root(site):
            continue
        if site.crack != local_crack and applies(at, site.when) and not _is_covered(at, site):
            place = f"{site.crack.replace('_', ' ')}{' in shear' * (stress == 'shear')}"
            needs = [f"{c.because} " for c in site.covers if c.holds[0] and applies(at, c.when)]
            at.stop(
                "site-not-checked",
                f"this joint can crack at the {place}, and {at.rules.id} has no check of that",
                mend=f"{'Make sure of this: ' * bool(needs)}{''.join(needs[-1:])}"
                f"{'Or check' if needs else 'Check'} it by other means, and waive this finding.",
                fact=site.sized_by if at.knows(site.sized_by or "") else "type",
            )


def has_open_root(at: SiteView) -> bool:
    """Whether the plate's nominal class holds a root, which a stress at the toe leaves out."""
    if not is_described(at):
        return False
    roots = [site.when for site in declared_sites() if _is_open_root(site)]
    if at.rules.details_for("nominal", "plate", "normal", at.get("type")):
        return any(applies(at, when) for when in roots)
    # With no class to try, a question could only end the check.
    answers = {at.peek(when) for when in roots}
    if None in answers and True not in answers:
        at.list_under("presumed", "a weld with full penetration is made from both sides")
    return True in answers


def _is_open_root(site: DeclaredSite) -> bool:
    return (site.site, site.crack) == ("plate", "root")


def _is_covered(at: SiteView, site: DeclaredSite) -> bool:
    if site.sized_by and was_read(at, site.sized_by):
        return True
    required = None
    for cover in site.covers:
        holds = at.peek(cover.holds)
        if holds is False or not applies(at, cover.when):
            continue
        if holds:
            return True
        required = cover.because
    if required:
        at.list_under("requirements", required)
    return required is not None
