"""The finished sheets, in a real browser and through pdflatex."""

import os
import re
import shutil
import subprocess
from functools import cache
from xml.etree import ElementTree

import pytest
from frames import EXAMPLES, build, example, random_frame, random_frame_with_spans
from test_conditions import FREE_FRAMES
from test_ranges import WHOLE

import symplastic

HOSTILE = r"<script>alert(1)</script> \input{x} $_^~&#% ]]> {{ 7*7 }} ((( x ))) Żółć Σ 梁 " + "\n\n\x00" + "W" * 70

LAYOUT_FAULTS = """() => {
  const faults = [], page = document.documentElement, wide = innerWidth > 600;
  if (page.scrollWidth > page.clientWidth) faults.push('the page scrolls sideways');
  for (const box of document.querySelectorAll(wide ? '.maths, .table' : '.result .maths'))
    if (box.scrollWidth > box.clientWidth + 1) faults.push('overflows: ' + box.textContent.slice(0, 80));
  for (const svg of wide ? document.querySelectorAll('svg') : []) {
    const frame = svg.getBoundingClientRect(), seen = [];
    for (const text of svg.querySelectorAll('text')) {
      const r = text.getBoundingClientRect(), y = text.y.baseVal[0].value, size = +text.getAttribute('font-size');
      if (r.left < frame.left - 1 || r.right > frame.right + 1) faults.push('cut off: ' + text.textContent);
      if (seen.some(o => o.r.left < r.right && r.left < o.r.right && Math.abs(o.y - y) < 0.9 * size))
        faults.push('labels overlap: ' + text.textContent);
      seen.push({r, y});
    }
  }
  return faults;
}"""


def hostile_frame():
    name, Mp = HOSTILE[:60], "Hbar_x_1 + M_p + Mp + Ω"
    frame = symplastic.Frame(HOSTILE).add_node(name, 0, 0, "fixed").add_node("[B]", "span", 0, "fixed")
    frame.add_member("*" + name, [name, "[B]"], Mp).add_load(member="*" + name, fraction=0.5, Fy="-lambda", case=name)
    frame.add_load(member="*" + name, wy="-lambda/span", case=name).add_combination(HOSTILE, {name: 1.5})
    return frame.set_title_block(project=HOSTILE, job="]")


def large_frame():
    frame = symplastic.grid([6] * 5, [4] * 8, 300, Mp_beam=200)
    for floor in range(1, 9):
        frame.add_load(node=f"A{floor}", Fx=30).add_load(member=f"B{floor}-C{floor}", fraction=0.5, Fy=-60)
    return frame


FRAMES = {path.stem: (lambda path=path: symplastic.load(path)) for path in EXAMPLES} | {
    "hostile": hostile_frame,
    "large": large_frame,
    "many symbols": lambda: build(FREE_FRAMES["pitch"]),
    "random": lambda: build(random_frame(7)),
    "random spans": lambda: build(random_frame_with_spans(15)),
    "four symbols": lambda: build(WHOLE["loads and capacities"]),
    "decimal comma": lambda: example("portal_udl_and_wind").set_number_format(decimal_comma=True),
}


def told(name, **options):
    return lambda: symplastic.solve(FRAMES[name]()).sheet(**options)


OTHER_SHEETS = {
    "textbook": told("two_bay_frame", style="textbook", theory=True),
    "hostile textbook": told("hostile", style="textbook", method="statics"),
    "statics": told("crane_portal", method="statics"),
    "centres": told("gable_frame", method="centres"),
    "trials": told("pitched_portal_udl", method="trials"),
    "interaction": lambda: symplastic.interaction(example("portal_wind_and_udl"), "H", "w", all_quadrants=True).sheet(),
    "marked": lambda: symplastic.check(
        example("bounds_portal"), EXAMPLES[0].parent / "workings" / "bounds_portal.toml"
    ).sheet(),
}


def program(*names):
    found = next(filter(None, map(shutil.which, names)), None)
    if found is None:
        assert not os.environ.get("CI"), f"{names[0]} must be installed in CI"
        pytest.skip(f"{names[0]} is not installed")
    return found


@pytest.fixture(scope="module")
def browser():
    chromium = program("chromium", "chromium-browser", "google-chrome")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@cache
def sheet_of(name):
    return OTHER_SHEETS[name]() if name in OTHER_SHEETS else symplastic.solve(FRAMES[name]()).sheet()


@pytest.mark.parametrize("name", [*FRAMES, *OTHER_SHEETS])
def test_latex_compiles_with_no_overfull_box(name, tmp_path):
    sheet_of(name).save(tmp_path / "sheet.tex")
    assert compiled(tmp_path) == []


@pytest.mark.parametrize("name", [*FRAMES, *OTHER_SHEETS])
def test_html_fits_a_screen_a_page_and_a_phone(name, browser, tmp_path):
    sheet_of(name).save(tmp_path / "sheet.html")
    page = browser.new_page()
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    page.goto((tmp_path / "sheet.html").as_uri())
    assert page.evaluate("document.fonts.ready.then(fonts => [...fonts].map(font => font.status))") == ["loaded"]
    for medium, width in (("screen", 1200), ("print", 657), ("screen", 375)):  # 657 px is A4 less its margins
        page.emulate_media(media=medium)
        page.set_viewport_size({"width": width, "height": 800})
        assert page.evaluate(LAYOUT_FAULTS) == [], (medium, width)
    assert [url for url in requests if not url.startswith("data:")] == [page.url]
    assert page.locator("script").count() == 0
    page.close()


def compiled(folder):
    """What is wrong with sheet.tex, once pdflatex has accepted it."""
    command = [program("pdflatex"), "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "sheet.tex"]
    run = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace", check=False)
    assert run.returncode == 0, run.stdout[-1500:]
    return re.findall(r"Overfull.*|Missing character.*", (folder / "sheet.log").read_text(errors="replace"))


def test_users_text_stays_text():
    sheet = symplastic.solve(hostile_frame()).sheet()
    html, latex = sheet.html(), sheet.latex()
    assert "<script" not in html and "&lt;script&gt;alert(1)" in html and "{{ 7*7 }}" in html
    assert r"\input" not in latex and "Żółć" in latex
    for markup in re.findall(r"<svg.*?</svg>|<math.*?</math>", html, re.DOTALL):
        assert "\\" not in "".join(ElementTree.fromstring(markup).itertext()) or markup.startswith("<svg")


def test_a_sheet_is_the_same_every_time():
    one, other = (symplastic.solve(FRAMES["irregular_frame"]()).sheet() for _ in range(2))
    assert (one.html(), one.latex()) == (other.html(), other.latex())
