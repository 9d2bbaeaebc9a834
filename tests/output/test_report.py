"""The review report and the index, also in a real browser."""

import hashlib
import re
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

import policylint
from tests.support import DUAL_FUEL, EXAMPLES, FLAWED, HENRY_HUB, edited, program, run, write

HOSTILE = "<img src=x onerror=alert(1)> [a](http://x) | *b* {{ 7 * 7 }}"


@pytest.fixture(scope="module")
def browser():
    path = program("chromium", "chromium-browser", "google-chrome")
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=quiet)


def opened(browser, path, width=1280):
    page, requests = browser.new_page(viewport={"width": width, "height": 800}), []
    page.on("request", lambda request: requests.append(request.url))
    page.goto(Path(path).resolve().as_uri())
    assert len(requests) == 1
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    return page


def test_the_first_screen_has_the_verdict_and_what_to_fix(browser):
    run("report", FLAWED, "-o", "r.html", status=1)
    page = opened(browser, "r.html")
    assert page.locator("#verdict .fail").count() == 10
    box = page.locator(".fix").nth(1).bounding_box()
    assert box["y"] + box["height"] < 800
    page.locator(".fix").nth(1).locator("a").nth(3).click()
    assert "trigger-gap" in page.locator(":target").inner_text()


@pytest.mark.parametrize("width", [390, 1280])
def test_a_sound_report_has_its_plots_and_prints(browser, width):
    run("report", DUAL_FUEL, "-o", "r.html")
    page = opened(browser, "r.html", width)
    text = page.inner_text("body")
    assert page.locator("svg").count() == 6
    assert hashlib.sha256(DUAL_FUEL.read_bytes()).hexdigest() in text
    assert all(
        part in text for part in ("not an approval", "1005.04 $/h", "Choice of fuel", "Proved:")
    )
    assert 3 < len(re.findall(rb"/Type /Page\b", page.pdf())) < 14


def test_the_policys_text_stays_text(browser):
    path = write(
        "p.fcp",
        edited(
            HENRY_HUB,
            "Creekside CT",
            HOSTILE,
            "Daily EIA download",
            HOSTILE,
            "No recent settle",
            HOSTILE,
        ),
    )
    run("report", path, "-o", "r.html")
    page = opened(browser, "r.html")
    assert page.inner_text("h1") == HOSTILE
    assert page.locator("img, script").count() == 0


def test_markdown_keeps_text_as_text():
    from markdown_it import MarkdownIt

    text = edited(
        FLAWED,
        "Lakeside CT",
        HOSTILE,
        "Daily ICE export",
        HOSTILE,
        "the market looks volatile",
        HOSTILE,
    )
    run("report", write("p.fcp", text), "-o", "r.md", status=1)
    html = MarkdownIt().enable("table").render(Path("r.md").read_text("utf-8"))
    assert not re.search("<(img|a|em)\\b", html)
    assert "<td>&lt;img src=x onerror=alert(1)&gt; [a](http://x) | *b* {{ 7 * 7 }}</td>" in html


@pytest.mark.parametrize("format", ["html", "markdown"])
def test_the_same_input_gives_the_same_bytes(format):
    run("report", FLAWED, "-o", "a", "--format", format, status=1)
    run(
        "report",
        write("other/flawed.fcp", FLAWED.read_bytes()),
        "-o",
        "b",
        "--format",
        format,
        status=1,
    )
    assert Path("a").read_bytes() == Path("b").read_bytes()


def test_a_report_is_written_for_a_file_that_does_not_parse():
    run("report", write("p.fcp", "policy {"), "-o", "r.html", status=1)
    assert "Could not be checked in full" in Path("r.html").read_text("utf-8")


def test_what_was_hidden_is_in_the_report():
    text = edited(
        HENRY_HUB,
        "use_offer_slope: no",
        'use_offer_slope: yes\n waive "slope-flag": "Agreed by phone"',
    )
    run("report", write("p.fcp", text), "-o", "r.html", "--ignore", "hindsight")
    page = Path("r.html").read_text("utf-8")
    assert "Agreed by phone" in page
    assert "Switched off, so not checked:</b> hindsight" in page


def test_the_report_shows_what_a_maintenance_adder_leaves_out():
    assert "not counted: weather damage is excluded" in policylint.report(
        EXAMPLES / "maintenance_history.fcp"
    )


def test_the_index_has_the_worst_first_and_links_to_each(browser):
    write("in/a/index.fcp", HENRY_HUB.read_bytes())
    write("in/b/index.fcp", FLAWED.read_bytes())
    run("report", "in", "-o", "out", status=1)
    page = opened(browser, "out/index.html")
    assert page.locator("#policies a").all_inner_texts() == ["Lakeside CT", "Creekside CT"]
    page.locator("#policies a").first.click()
    assert page.inner_text("h1") == "Lakeside CT"


def test_a_report_never_replaces_its_policy():
    path = write("p.fcp", HENRY_HUB.read_bytes())
    assert "is one of the inputs" in run("report", path, "-o", path, status=2).stderr
    assert path.read_bytes() == HENRY_HUB.read_bytes()
