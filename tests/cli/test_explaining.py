import ast
import re
import tomllib

from support import ROOT
from weldcheck.reporting.explanations import explanations
from weldcheck.rulebook.format.vocabulary import vocabulary

PACKAGE = ROOT / "checker" / "weldcheck"
_NOT_CODES = re.compile(r"utf-.*|system-out|run-out|max-utilisation|content-length")


def codes_in_source():
    """Each hyphenated word that is an argument or an argument's default."""
    passed = []
    for path in PACKAGE.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call):
                passed += [*node.args, *(keyword.value for keyword in node.keywords)]
            elif isinstance(node, ast.arguments):
                passed += [*node.defaults, *node.kw_defaults]
    words = {str(node.value) for node in passed if isinstance(node, ast.Constant)}
    return {w for w in words if re.fullmatch(r"[a-z]+(-[a-z]+)+", w) and not _NOT_CODES.match(w)}


def codes_in_rules():
    texts = (path.read_text(encoding="utf-8") for path in (ROOT / "rules").rglob("*.toml"))
    return {code for text in texts for code in re.findall(r'\bcode = "([^"]+)"', text)}


def test_each_code_in_the_source_and_the_rules_is_explained():
    used = codes_in_source() | codes_in_rules()
    assert {"fat-overclaimed", "out-of-scope", "mean-stress-case-unjustified"} <= used
    assert used - explanations().keys() == set()


def test_each_code_is_explained_once_and_fits_sarif():
    files = (PACKAGE / "finding_codes").glob("*.toml")
    written = [code for path in files for code in tomllib.loads(path.read_text(encoding="utf-8"))]
    assert sorted(written) == list(explanations())
    assert all(0 < len(text) <= 1024 for told in explanations().values() for text in told)


def test_explain_tells_the_meaning_and_the_mend(cli):
    ran = cli("explain", "fat-overclaimed")
    assert ran.exit_code == 0
    assert all(text in " ".join(ran.out.split()) for text in explanations()["fat-overclaimed"])


def test_explain_lists_the_codes_and_guesses_at_a_misspelt_one(cli):
    assert set(explanations()) <= set(cli("explain").out.splitlines())
    ran = cli("explain", "fat-overclamed")
    assert ran.exit_code == 2 and "Did you mean 'fat-overclaimed'?" in ran.err


def test_explain_tells_a_fact_with_its_values(cli):
    assert "partial  Groove weld" in cli("explain", "penetration").out
    assert "length, >= 0.1 mm" in cli("explain", "throat").out
    assert "Default: III" in cli("explain", "Mean stress case").out
    assert "Did you mean 'penetration'?" in cli("explain", "penetraton").err
    assert "weldcheck details" in cli("explain", "8.4/6").err


def test_every_fact_is_explained_in_80_columns_and_hidden_by_no_code(cli):
    for name in vocabulary():
        lines = cli("explain", name).out.splitlines()
        assert lines[0].startswith(f"{name}: ")
        assert max(map(len, lines)) <= 80


def test_explain_tells_a_type_a_choice_and_a_trade_word(cli):
    out = cli("explain", "stiffener").out
    assert out.startswith("transverse_attachment: ") and max(map(len, out.splitlines())) <= 80
    assert "ec3-2005 71..80 (8.4/6, 8.4/7, 8.4/8" in " ".join(out.split())
    assert "finish = ground_flush: Ground level" in cli("explain", "Ground flush").out
    assert "the type 'runway_web'" in cli("explain", "crane").err


def test_explain_tells_what_becomes_of_a_fact_that_no_rule_reads(cli):
    told = " ".join(cli("explain", "undercut").out.split())
    assert "harmless where undercut <= 0 mm" in told and "no pass anywhere else" in told


def test_explain_says_where_a_loadings_key_or_a_rule_set_is_told(cli):
    assert "weldcheck schema design" in cli("explain", "lambda").err
    assert "weldcheck rules list" in cli("explain", "ec3").err


def test_explain_takes_the_colour_flags_of_the_other_commands(cli):
    assert "\x1b[" in cli("explain", "--color", "cruciform").out
    assert "\x1b[" not in cli("explain", "--no-color", "cruciform").out
