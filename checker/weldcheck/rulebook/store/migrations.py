"""Rule files that an earlier release wrote, as today's would write them."""

from collections.abc import Iterable

from weldcheck.rulebook.format.models import Manifest


def migrated(manifest: Manifest, inherited: Iterable[tuple[str, str]]) -> Manifest:
    """A set from ``fit`` removes each common site but the plate: its curves are for whole joints.

    That holds for the sites that have been added since, too.
    """
    is_fitted = manifest.kind == "research" and manifest.extends is None
    if not is_fitted or "site throat" not in manifest.removes:
        return manifest
    sites = [f"site {name}" for section, name in inherited if section == "site" and name != "plate"]
    removes = list(dict.fromkeys([*manifest.removes, *sites]))
    return manifest.model_copy(
        update={"removes": removes, "traits": {"whole_joint": True} | manifest.traits}
    )
