"""A toe that is given by node numbers or by a set, as points in order."""

from collections import defaultdict

import numpy as np

from weldcheck.design.local.results.models import Model
from weldcheck.design.local.results.toes import Toe
from weldcheck.findings import did_you_mean, quoted
from weldcheck.mechanics.cycles import Array
from weldcheck.mechanics.read_out.meshes import ABSENT, Indices, Mesh, links_among

_NAME_THE_DECK = 'Name the model\'s input deck as "mesh", or give the toe as points.'


def points_of(toe: Toe, model: Model) -> Array:
    """In the model's unit. A deck's numbers come first, since expanded shells get new ones."""
    if not isinstance(toe.line, str) and isinstance(toe.line[0], tuple):
        return np.array(toe.line)
    source = model.deck or model.contents
    if source.numbering is None:
        raise toe.fault("toe", "the result file has no node numbers or sets", _NAME_THE_DECK)
    numbers = _members(toe, model, toe.line) if isinstance(toe.line, str) else np.array(toe.line)
    rows = source.numbering.rows(numbers)
    if ABSENT in rows:
        mend = "Check the number." if model.deck else f"Shells get new numbers. {_NAME_THE_DECK}"
        raise toe.fault("toe", f"the model has no node {numbers[rows.argmin()]}", mend)
    if isinstance(toe.line, str):
        rows = _in_order(toe, source.mesh, rows, source.numbering.numbers)
    return source.mesh.points[rows]


def _members(toe: Toe, model: Model, name: str) -> Indices:
    if model.deck is None:
        raise toe.fault("toe", "a result file holds no sets", _NAME_THE_DECK)
    members = model.deck.sets.get(name.upper())
    if members is None or len(members) < 2:
        mend = did_you_mean(name, model.deck.sets.keys() - {name.upper()})
        mend = mend or "Define it with *NSET and the nodes' numbers."
        raise toe.fault("toe", f"the deck has no set {quoted(name)} of two or more nodes", mend)
    return members


def _in_order(toe: Toe, mesh: Mesh, rows: Indices, numbers: Indices) -> Indices:
    neighbours = _neighbours(mesh, rows)
    mend = "Make a set for each unbranched toe, with all the nodes on it."
    if branch := [node for node, near in neighbours.items() if len(near) > 2]:
        raise toe.fault("toe", f"the set branches at node {numbers[branch[0]]}", mend)
    chain = [min(rows.tolist(), key=lambda node: (len(neighbours[node]), numbers[node]))]
    while ahead := neighbours[chain[-1]]:
        step = min(ahead)
        ahead.remove(step)
        neighbours[step].remove(chain[-1])
        chain.append(step)
    if len(apart := np.setdiff1d(rows, chain)):
        message = f"no edges join node {numbers[apart[0]]} to node {numbers[chain[0]]} in the set"
        raise toe.fault("toe", message, mend)
    return np.array(chain)


def _neighbours(mesh: Mesh, rows: Indices) -> dict[int, set[int]]:
    found, links = defaultdict[int, set[int]](set), links_among(mesh, rows)
    for one, other in links:
        found[one].add(other)
        found[other].add(one)
    # A triangle's longest side may cut across a corner of the toe.
    for one, other in sorted(
        links, key=lambda ends: -np.linalg.norm(np.subtract(*mesh.points[[*ends]]))
    ):
        if found[one] & found[other]:
            found[one].remove(other)
            found[other].remove(one)
    return found
