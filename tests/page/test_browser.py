"""The page in headless Chromium, as a user works it."""

import json
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

import weldcheck
from support import CASES, STIFFENER, load, write_design

pytestmark = pytest.mark.skipif(not shutil.which("chromium"), reason="needs Chromium")
expect.set_options(timeout=30_000)
LOW = {"design_strategy": "safe_life", "consequence": "low"}


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"))


@pytest.fixture
def page(browser, server):
    """An empty page, which must raise no error and ask nobody but its server."""
    with browser.new_context() as context:
        page, faults = context.new_page(), []
        page.on("pageerror", faults.append)
        page.on("request", lambda sent: server.address[:-1] in sent.url or faults.append(sent.url))
        page.goto(server.address)
        expect(page.locator("#search")).to_be_focused()
        yield page
    assert faults == []


def pick(page, words):
    page.fill("#search", words)
    page.keyboard.press("Enter")
    expect(page.locator("#field-rules")).to_be_focused()


def state(page, **facts):
    """A field is there only if the page asks for it."""
    for name, value in facts.items():
        field = page.locator(f"#field-{name}")
        is_choice = field.evaluate("field => field.tagName") == "SELECT"
        field.select_option(value) if is_choice else field.fill(value)


def saved(page, button, folder):
    with page.expect_download() as download:
        page.click(button)
    download.value.save_as(path := folder / download.value.suggested_filename)
    return path


def test_three_joints_from_an_empty_page_to_a_design_that_the_command_checks_alike(
    page, tmp_path, cli
):
    outcome, classes = page.locator("#outcome"), page.locator("#own-classes")
    pick(page, "stiffener")
    state(page, rules="ec3-2005", material="steel")
    expect(classes).to_contain_text("71..80")
    expect(page.locator("#other-classes")).to_contain_text("iiw-2008")
    state(page, attachment_length="30")
    expect(classes).to_contain_text("80 at the toe")
    expect(page.locator("#sketch")).to_contain_text("30 mm")
    state(page, stress_range="70 m", cycles="2e6")
    expect(page.locator("#field-stress_range-error")).to_contain_text("measures length")
    state(page, stress_range="70", design_strategy="safe_life", consequence="high")
    expect(outcome).to_have_text("FAIL Utilisation 1.181")  # 70 × 1.35 / 80
    expect(page.locator("#findings")).to_contain_text("at most 59.2 MPa")
    expect(page.locator("#working svg").first).to_be_visible()
    page.select_option("#load-form", "spectrum")
    page.fill("#pasted", "Range [MPa]\tCycles\n100\t100000\n80\t500000\n")
    # (1e5 × 135³ + 5e5 × 108³) / (2e6 × 80³) = 0.855, and its cube root.
    expect(outcome).to_have_text("PASS Utilisation 0.949")

    page.click("#add")
    pick(page, "cruciform")
    state(page, thickness="16", attachment_length="40", stress_range="25", cycles="2e6")
    state(page, penetration="fillet", welded_sides="2", throat="8", **LOW)
    expect(outcome).to_have_text("PASS Utilisation 0.799")  # 25 × 16 / (2 × 8) × 1.15 / 36

    page.click("#add")
    pick(page, "K-joint")
    state(page, chord_thickness="8", brace_thickness="4", hollow_shape="circular")
    state(page, overlapping_braces="false", node_layout="K", stress_range="40", cycles="2e6")
    state(page, pin_jointed="false", **LOW)
    expect(outcome).to_have_text("PASS Utilisation 0.511")  # 40 × 1.15 / 90

    page.reload()
    expect(page.locator("#joints")).to_have_text("J1 PASSJ2 PASSJ3 PASS")
    ran = cli("check", saved(page, "#save", tmp_path), "--format", "json")
    used = [joint["utilisation"] for joint in json.loads(ran.out)["joints"]]
    assert ran.exit_code == 0 and used == pytest.approx([0.949, 0.799, 0.511], abs=1e-3)
    assert "0.799" in saved(page, "#report", tmp_path).read_text(encoding="utf-8")


def test_a_design_opens_with_its_files_and_keeps_what_is_not_edited(page, tmp_path):
    folder = shutil.copytree(CASES / "loading", tmp_path / "loading")
    original = json.loads((folder / "stiffener.json").read_text(encoding="utf-8"))
    verdicts = [joint.verdict.upper() for joint in weldcheck.check(folder).joints]
    page.set_input_files("#chooser", sorted(folder.iterdir()))
    expect(page.locator("#joints .verdict")).to_have_text(verdicts)
    state(page, thickness="22")
    page.reload()
    expect(page.locator("#outcome")).to_contain_text("PASS")
    original["joints"][0]["thickness"] = "22 mm"
    assert json.loads(saved(page, "#save", tmp_path).read_text(encoding="utf-8")) == original


def test_users_text_stays_text(page, tmp_path):
    text = "<i id=own>A & B</i>"
    sound = STIFFENER | {"id": text, "description": text, "loading": load(50)}
    path = write_design(tmp_path / "own.json", sound, STIFFENER | {"finish": text, text: 1})
    page.set_input_files("#chooser", path)
    expect(page.locator("#working")).to_contain_text(text)
    expect(page.locator("#joints")).to_contain_text(text)
    assert page.locator("#own").count() == 0
    page.click("#joints button >> nth=1")
    expect(page.locator("#findings")).to_contain_text(text)
    expect(page.locator("#field-finish-error")).to_contain_text(text)
    assert page.locator("#own").count() == 0


def test_the_keyboard_alone_classifies_a_joint_at_a_tablets_width(page):
    page.set_viewport_size({"width": 768, "height": 1024})
    pick(page, "stiffener")
    page.keyboard.type("ec3")
    expect(page.locator("#facts input")).to_have_count(1)
    for _ in range(3):
        page.keyboard.press("Tab")
    page.keyboard.type("60")
    expect(page.locator("#own-classes")).to_contain_text("71 at the toe")
    expect(page.locator("#field-attachment_length")).to_be_focused()
    assert page.evaluate("document.documentElement.scrollWidth") == 768
