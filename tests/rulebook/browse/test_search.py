from weldcheck.rulebook.browse.search import find_details
from weldcheck.rulebook.library import Library


def test_a_detail_of_many_types_is_found_by_each():
    assert "3.1" in [shown.number for shown in find_details(Library(), ["ec9-2007", "stiffener"])]
