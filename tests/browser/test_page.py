"""The editor in Chromium."""

import re
from hashlib import sha256
from pathlib import Path

import docx
import openpyxl
import pytest

import policylint
from tests.editing.support import SAMPLE, endless_rule
from tests.support import edited, program, write

playwright = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed")
expect = playwright.expect
PATIENCE_MS = 90_000


@pytest.fixture(scope="module")
def browser():
    path = program("chromium", "chromium-browser", "google-chrome")
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
    expect.set_options(timeout=PATIENCE_MS)
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=path, args=quiet)


@pytest.fixture
def page(browser):
    context = browser.new_context(viewport={"width": 1366, "height": 700})
    context.set_default_timeout(PATIENCE_MS)
    addresses, errors = [], []
    context.on("request", lambda request: addresses.append(request.url))
    context.on("weberror", lambda error: errors.append(error.error))
    yield context.new_page()
    context.close()
    assert errors == []
    assert [each for each in addresses if not each.startswith("http://127.0.0.1:")] == []


def opened(page, running):
    page.goto(running.address)
    expect(page.locator("#findings")).to_have_attribute("aria-busy", "false")
    return page.locator("#text")


def retype(page, old, new):
    """Selects some text, as with Shift and the arrows, and types over it."""
    select = "(box, old) => box.setSelectionRange(at = box.value.indexOf(old), at + old.length)"
    page.locator("#text").evaluate(select, old)
    page.keyboard.type(new)


def tab_to(page, target, key="Tab"):
    expect(target).to_be_visible()
    for _ in range(80):
        if target.evaluate("target => target === document.activeElement"):
            return
        page.keyboard.press(key)
    pytest.fail(f"The keyboard does not reach {target}")


def press(page, name, key="Tab"):
    tab_to(page, page.get_by_role("button", name=name), key)
    page.keyboard.press("Enter")


def current_line(page):
    return page.locator("#lines .current")


def test_from_a_starter_to_a_word_file_by_keyboard(page, edit):
    keys, verdict, text = page.keyboard, page.locator("#verdict"), page.locator("#text")
    page.goto(edit().address)
    tab_to(page, page.get_by_label("File name"))
    keys.type("creek\n")
    expect(verdict).to_contain_text("placeholders to replace")
    expect(text).to_be_focused()

    retype(page, "price: gas_index", "price: gas_indx")
    expect(page.locator("#lines .error")).to_have_text("gas_indx")
    keys.press("F8")
    expect(page.locator("#help")).to_contain_text("Did you mean gas_index?")
    keys.press("Control+.")
    expect(verdict).to_have_class("banner draft")
    expect(page.locator("#help")).to_contain_text("source gas_index")

    retype(page, "otherwise", "lat")
    expect(page.get_by_role("option", selected=True)).to_contain_text("latest")
    keys.type("\ngas_index")
    keys.press("End")
    keys.type(" < 9 $/MMB")
    expect(page.get_by_role("option")).to_have_text(["$/MMBtu"])
    keys.press("Enter")
    expect(current_line(page)).to_have_text("when: latest(gas_index) < 9 $/MMBtu")
    expect(verdict).to_have_class("banner fail")

    press(page, "Try this case")
    expect(page.locator("#try .fired")).to_contain_text("No offer. No method prices gas")
    tab_to(page, page.get_by_label("Hour ending"))
    keys.type("8")
    tab_to(page, page.get_by_label("gas_index, $/MMBtu", exact=True))
    keys.type("4.90")
    # The no-load cost is 310 MMBtu/h at 4.90 + 0.10 $/MMBtu.
    expect(page.locator("#try .offer")).to_contain_text("No-load1550.00 $/h")
    expect(page.locator("#try .fired")).to_contain_text("Method index prices gas")
    tab_to(page, page.get_by_label("Title"))
    keys.type("Five dollars")
    press(page, "Keep as an example")
    expect(current_line(page)).to_have_attribute("data-hint", re.compile("no-load 1550.00"))

    tab_to(page, page.get_by_role("tab", name="Try it"))
    keys.press("ArrowLeft")
    keys.press("ArrowLeft")
    expect(page.locator("#findings")).to_have_attribute("aria-busy", "false")
    press(page, "Use method last_index whenever")
    expect(verdict).to_have_class("banner draft")
    keys.press("Control+s")
    expect(page.locator("#saved")).to_have_text("Saved")
    assert policylint.check("creek.fcp").passed
    assert policylint.load("creek.fcp").example("Five dollars").expect.no_load.value == 1550

    with page.expect_download() as given:
        press(page, "Word", "Shift+Tab")
    assert given.value.suggested_filename == "creek.docx"
    words = "\n".join(
        paragraph.text for paragraph in docx.Document(str(given.value.path())).paragraphs
    )
    assert "Five dollars" in words
    assert sha256(Path("creek.fcp").read_bytes()).hexdigest() in words
    expect(page.locator("#said")).to_contain_text("placeholders to replace")
    assert [path.name for path in Path().iterdir()] == ["creek.fcp"]


def test_clicks_go_to_their_lines_and_users_text_stays_text(page, edit):
    odd = "<img src=x onerror=alert(1)> &amp;"
    changes = (
        "method spot",
        f'method "{odd}"',
        "Gas at three dollars",
        odd,
        "Daily export",
        f"😀{odd}",
    )
    text = opened(page, edit(write("p.fcp", edited(SAMPLE, *changes))))
    page.locator("#findings .finding", has_text="method contract").first.click()
    expect(current_line(page)).to_have_text("method contract {")
    assert (
        text.evaluate("box => box.value.slice(box.selectionStart, box.selectionEnd)")
        == "method contract"
    )

    page.get_by_role("tab", name="Offer").click()
    page.locator("#offer").get_by_role("row", name="Method").first.click()
    expect(current_line(page)).to_have_text(f'method "{odd}" {{')
    expect(page.locator("#help")).to_contain_text(odd)
    page.locator("#offer svg").click()
    expect(current_line(page)).to_have_text("offer {")
    page.get_by_role("tab", name="Filing").click()
    page.locator("#filing").get_by_text("Supply agreement").click()
    expect(current_line(page)).to_have_text("source supply {")
    expect(page.locator("#filing")).to_contain_text(odd)
    assert page.locator("img").count() == 0

    # Each rewriting of the text is one step for Undo.
    retype(page, "hub: 3.00", "hub:     4.00")
    before = text.input_value()
    page.get_by_role("button", name="Update examples").click()
    expect(text).to_have_value(before.replace("930.00", "1240.00"))
    page.get_by_role("button", name="Tidy").click()
    expect(text).to_have_value(before.replace("930.00", "1240.00").replace("     4", " 4"))
    page.keyboard.press("Control+z")
    page.keyboard.press("Control+z")
    expect(text).to_have_value(before)

    with page.expect_download() as given:
        page.get_by_role("button", name="Report").click()
    assert "example-mismatch" in given.value.path().read_text("utf-8")
    with page.expect_download() as given:
        page.get_by_role("button", name="Excel").click()
    given.value.save_as("p.xlsx")
    assert openpyxl.load_workbook("p.xlsx").sheetnames


def test_no_typing_is_lost_and_no_change_is_overwritten(page, edit):
    def stored(text):
        return text.replace("\n", "\r\n").encode("cp1252")

    first = f"# café\n{SAMPLE}"
    path, alert = write("p.fcp", stored(first)), page.locator("#alert")
    running = edit(path)
    text = opened(page, running)
    page.keyboard.type("# one\n")
    page.reload()
    expect(text).to_have_value(f"# one\n{first}")

    running.stop()
    page.keyboard.type("# two\n")
    expect(alert).to_contain_text("The editor has stopped")
    page = page.context.new_page()
    text, alert = opened(page, edit(path)), page.locator("#alert")
    expect(text).to_have_value(mine := f"# two\n# one\n{first}")
    page.keyboard.press("Control+s")
    expect(page.locator("#saved")).to_have_text("Saved")
    assert path.read_bytes() == stored(mine)
    assert page.evaluate("localStorage.length") == 0

    page.keyboard.type("# ≥\n")
    path.write_bytes(stored(theirs := f"{mine}# theirs\n"))
    page.keyboard.press("Control+s")
    expect(alert).to_contain_text("+# theirs")
    assert path.read_bytes() == stored(theirs)
    page.get_by_role("button", name="Load the file from disk").click()
    expect(text).to_have_value(theirs)
    page.keyboard.press("Control+z")
    expect(text).to_have_value(f"# ≥\n{mine}")
    page.keyboard.press("Control+s")
    page.get_by_role("button", name="Save as UTF-8").click()
    expect(page.locator("#saved")).to_have_text("Saved")
    assert path.read_bytes() == f"# ≥\n{mine}".replace("\n", "\r\n").encode()


def test_a_slow_proof_does_not_block_typing(page, edit):
    opened(page, edit(write("p.fcp", SAMPLE), *endless_rule()))
    retype(page, "Sample", "Endless")
    page.get_by_role("tab", name="Offer").click()
    expect(page.locator("#offer .offer")).to_contain_text("930.00")
    for _ in range(PATIENCE_MS // 50):
        if Path("started").exists():
            break
        page.wait_for_timeout(50)
    assert Path("started").exists()
    expect(page.locator("#verdict")).to_have_text("Checking…")
    page.locator("#text").focus()
    retype(page, "Endless", "Quick")
    expect(page.locator("#verdict")).to_have_class(re.compile("pass|warnings"))
