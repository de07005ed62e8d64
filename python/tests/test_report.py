"""The report, in headless Chromium."""

import json
import shutil
import subprocess
import sys

import pytest
from playwright.sync_api import sync_playwright

import lcs_tradeoff as lcs

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="needs Chromium")

HOSTILE = (
    "</mark></blockquote></script><script>window.attacked = 1</script>"
    "<img src=x onerror='window.attacked = 1'> &amp; \"é\" <!--"
)
NAME = "<img src=x onerror=window.attacked=1>&lt;.jsonl"
FERRY = "The morning ferry leaves the old stone quay at six"
BRIDGE = "nobody would cross that bridge a second time"
TESTS = {
    "a.jsonl": [f"Say: {FERRY}. Why?\r\nAnd {BRIDGE}!", "This one is quite unlike any other text."],
    "clean.jsonl": ["Nothing of this file has leaked anywhere."],
    NAME: [f"{HOSTILE}"],
}


def command(folder, *words):
    run = [sys.executable, "-m", "lcs_tradeoff", *words]
    return subprocess.run(run, cwd=folder, check=True, capture_output=True, text=True).stdout


def write(path, texts):
    path.parent.mkdir(exist_ok=True)
    rows = ({"id": f"{n}{HOSTILE}", "text": text} for n, text in enumerate(texts))
    path.write_text("".join(json.dumps(row) + "\n" for row in rows))


@pytest.fixture(scope="module")
def browser():
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=quiet)


@pytest.fixture(scope="module")
def leaks(tmp_path_factory):
    """The page of an overlap, and its rows."""
    folder = tmp_path_factory.mktemp("leaks")
    write(folder / "corpus" / NAME, [f"Before {HOSTILE} after", f"{BRIDGE}; 1 {FERRY}, 2"])
    for name, texts in TESTS.items():
        write(folder / "tests" / name, texts)
    words = ["corpus", "tests", "--min-length", "20", "--id-field", "id", "--exclude", HOSTILE]
    rows = command(folder, "overlap", *words, "--json", "--text", "--report", "r.html")
    return folder / "r.html", [json.loads(row) for row in rows.splitlines()]


def opened(browser, path, **settings):
    page = browser.new_page(**settings)
    page.problems = []
    page.on("pageerror", page.problems.append)
    page.on("console", page.problems.append)
    page.on(
        "request", lambda request: request.url == path.as_uri() or page.problems.append(request)
    )
    page.goto(path.as_uri())
    return page


def highlights(page):
    return sorted(
        (
            article.locator("h3 .file").text_content(),
            int(article.get_attribute("data-document")),
            int(mark.get_attribute("data-start")),
            int(mark.get_attribute("data-end")),
            mark.text_content(),
        )
        for article in page.locator("article").all()
        for mark in article.locator("mark[data-start]").all()
    )


@pytest.mark.parametrize("has_scripts", [True, False])
def test_the_highlights_are_the_rows_and_text_stays_text(browser, leaks, has_scripts):
    path, rows = leaks
    page = opened(browser, path, java_script_enabled=has_scripts)
    keys = ("file", "document", "start", "end", "text")
    assert highlights(page) == sorted(tuple(row[key] for key in keys) for row in rows)
    assert len(rows) == 3 and page.problems == []
    assert (page.locator("script").count(), page.locator("img").count()) == (1, 0)
    assert page.locator("h3 .id").first.text_content() == "0" + HOSTILE
    assert page.locator("blockquote").nth(1).text_content() == f"Before {HOSTILE} after"
    own = page.locator("article").last.locator("figure:first-child blockquote")
    assert "".join(own.all_text_contents()) == TESTS["a.jsonl"][0]
    assert "window.attacked" in page.locator("#command").text_content()
    assert page.locator("#files tbody tr").count() == 3
    assert page.locator("#filter").is_visible() == has_scripts
    assert not has_scripts or page.evaluate("window.attacked") is None


def test_it_can_be_sorted_and_filtered(browser, leaks):
    page = opened(browser, leaks[0])

    def shown(selector):
        return [name[6:8] for name in page.locator(f"{selector}:visible").all_text_contents()]

    assert shown("h3 .file") == ["<i", "a."]
    page.select_option("#order", "place")
    page.fill("#filter", "FERRY LEAVES THE OLD STONE QUAY AT SIX. why")
    assert shown("h3 .file") == ["a."]
    for expected in (["a.", "<i", "cl"], ["<i", "cl", "a."]):
        page.get_by_role("button", name="Documents").click()
        assert shown("#files tbody th") == expected
    page.fill("#file-filter", "clean")
    assert shown("#files tbody th") == ["cl"] and page.problems == []


def test_it_fits_a_phone_and_follows_dark_mode(browser, leaks):
    page = opened(browser, leaks[0], viewport={"width": 360, "height": 700}, color_scheme="dark")
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    assert page.evaluate("getComputedStyle(document.body).backgroundColor") == "rgb(20, 23, 27)"
    own, source = (page.locator("figure").nth(n).bounding_box() for n in (0, 1))
    assert source["y"] >= own["y"] + own["height"]


def test_its_size_is_bounded_and_it_says_what_is_left_out(browser, tmp_path):
    long = "".join(f"{n} {FERRY} " * 20 + f"{n}{n}{n}" for n in range(30))
    for number in range(600):
        write(tmp_path / "all" / f"{number:03}.jsonl", [f"{FERRY} {number}" if number else long])
    write(tmp_path / "all" / "last.jsonl", [long.replace("0", "o")] * 2)
    command(tmp_path, "dedup", "all", "--min-length", "40", "--report", "r.html")
    page = opened(browser, tmp_path / "r.html")
    assert (tmp_path / "r.html").stat().st_size < 300_000
    assert (page.locator("article").count(), page.locator("#files tbody tr").count()) == (100, 500)
    omitted = " ".join(page.locator(".omitted").all_text_contents())
    assert "101 files" in omitted and "502 touched documents" in omitted
    assert page.locator("#repeats blockquote").first.text_content().strip().startswith(FERRY)
    counts = page.locator("#histogram td:nth-child(2)").all_text_contents()
    assert sum(map(int, counts)) == 602


def test_a_notebook_shows_the_same_view(browser, tmp_path):
    found = lcs.overlap([HOSTILE], ["Oh " + HOSTILE], min_length=20, report=tmp_path / "r.html")
    assert (tmp_path / "r.html").read_bytes().decode() == found.to_html()
    page = browser.new_page()
    page.set_content(found._repr_html_())
    assert page.frame_locator("iframe").locator("mark").first.text_content() == HOSTILE
    assert page.locator("script").count() == 0
    with pytest.raises(ValueError, match="one of the inputs"):
        lcs.dedup(tmp_path, min_length=20, report=tmp_path / "r.html")
