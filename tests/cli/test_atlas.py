import html
import json
import re

import weldcheck
from rule_support import detail, write_set
from weldcheck.rulebook.format.vocabulary import vocabulary


def sections(path):
    page = path.read_text(encoding="utf-8")
    return dict(re.findall(r'<section id="(\w+)">(.*?)</section>', page, re.DOTALL))


def words(section):
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", section)).split())


def test_each_type_has_a_picture_and_a_design_that_passes(cli, tmp_path):
    assert cli("details", "-o", str(tmp_path / "atlas.html")).exit_code == 0
    found = sections(tmp_path / "atlas.html")
    assert found.keys() == set(vocabulary()["type"].options)
    for name, section in found.items():
        design = json.loads(html.unescape(re.search(r"<pre>(.*?)</pre>", section, re.DOTALL)[1]))
        assert design["joints"][0]["type"] == name and '<svg class="sketch"' in section
        assert weldcheck.check(design).exit_code() == 0, name
    # EN 1993-1-9, Table 8.4, detail 6: category 80 up to 50 mm, and 71 up to 80 mm.
    assert "ec3-2005 71..80 80 steel, toe, detail 8.4/6" in words(found["transverse_attachment"])


def test_words_narrow_it_and_a_users_set_is_in_it_as_text(cli, tmp_path):
    write_set(tmp_path, detail("9/1", when='type = "runway_web"').replace("Title", "<script>"))
    cli("details", "crane", "--rules", "ours", "-o", str(tmp_path / "atlas.html"))
    [(name, section)] = sections(tmp_path / "atlas.html").items()
    assert name == "runway_web" and "9/1 &lt;script&gt;" in section


def test_nothing_is_written_for_no_match_or_under_another_extension(cli, tmp_path):
    assert cli("details", "zeppelin", "-o", str(tmp_path / "atlas.html")).exit_code == 1
    ran = cli("details", "-o", str(tmp_path / "design.json"))
    assert ran.exit_code == 2 and "end its name in .html" in ran.err
    assert not [*tmp_path.glob("atlas.*"), *tmp_path.glob("design.*")]
