"""The README's picture, put together from the page that `refimpl check --html` writes."""

import re
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.support import EXAMPLES, ROOT, cli

PICTURE = ROOT / "docs" / "refutation.svg"
FIGURE = re.compile(
    r'<figure><b>(.*?)</b><svg viewBox="\S+ \S+ (\d+) (\d+)".*?>(.*?)</svg><figcaption>(.*?)<'
)
# An opaque card keeps the picture legible where the page's theme is not the system's.
CARD = """
svg { font-family: system-ui, sans-serif; }
.card { fill: var(--paper); stroke: var(--rule); }
.headline { fill: var(--bad); font-size: 16px; font-weight: 700; }
.title { fill: var(--ink); font-size: 15px; font-weight: 700; }
.caption { fill: var(--soft); font-size: 12px; }"""
ABOVE, BELOW, BESIDE = 58, 50, 20


def refutation_page():
    files = [EXAMPLES / "shifts.csv", EXAMPLES / "greedy.csv"]
    with TemporaryDirectory() as folder:
        page = Path(folder, "page.html")
        cli("check", "assignment", *files, "--html", page)
        return page.read_text(encoding="utf-8")


def style_for(drawings, page):
    """The page's colours, and those of its rules that the drawings use."""
    colours = re.search(r":root \{.*?@media.*?\n\}", page, re.DOTALL)[0]
    used = set(" ".join(re.findall(r'class="(.*?)"', drawings)).split())
    rules = re.findall(r"^((svg|\.)[^{\n]*)(\{.*\})", page, re.MULTILINE)
    kept = [head + body for head, _, body in rules if set(re.findall(r"\.([\w-]+)", head)) <= used]
    return "\n".join([colours, *kept]) + CARD


def text(kind, x, y, words):
    return f'<text class="{kind}" x="{x:.0f}" y="{y:.0f}">{words}</text>'


def panel(place, title, width, height, drawing, caption):
    middle, bottom = int(width) / 2, int(height) + 4
    lines = [
        text("caption", middle, bottom + 15 * row, line)
        for row, line in enumerate(caption.split("; "))
    ]
    shift = f"translate({BESIDE + place * int(width)} {ABOVE})"
    return f'<g transform="{shift}">{text("title", middle, 14, title)}{drawing}{"".join(lines)}</g>'


def picture():
    page = refutation_page()
    figures = FIGURE.findall(page)
    facts = dict(re.findall(r"<dt>(.*?)</dt><dd>(.*?)</dd>", page))
    verdict = re.search(r"<h1.*?>(\w+)", page)[1]
    headline = f"{verdict}: the value is {facts['Value']}, and the optimum is {facts['Optimum']}"
    width = sum(int(figure[1]) for figure in figures) + 2 * BESIDE
    height = int(figures[0][2]) + ABOVE + BELOW
    panels = "\n".join(panel(place, *figure) for place, figure in enumerate(figures))
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" '
        f'width="{width}" height="{height}">\n<style>\n{style_for(panels, page)}\n</style>\n'
        f'<rect class="card" x=".5" y=".5" width="{width - 1}" height="{height - 1}" rx="8"/>\n'
        f"{text('headline', width / 2, 34, headline)}\n"
        f"{panels}\n</svg>\n"
    )


if __name__ == "__main__":
    PICTURE.write_text(picture(), encoding="utf-8")
