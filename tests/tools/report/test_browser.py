"""The report in a real browser, at the width of a phone, with words that look like markup."""

import html
import json
import os
import re
import shutil
import subprocess
from dataclasses import replace

import pytest

import mutbl
from mutbl.tools.report import html_report

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser"))), None)
ODD = [
    "<u>x</u>",
    "</title>",
    "<!--",
    "&amp;",
    '"',
    "'",
    "\\",
    "a  b",
    "007",
    "שלום",
    "🦉",
    "w" * 90,
]

# The report has no script, so a second page opens it in a frame and prints what it finds there.
PROBE = """<!doctype html><meta charset="utf-8"><pre></pre>
<iframe src="report.html" width="360" height="640"></iframe>
<script>
onload = () => {
  const page = frames[0].document, all = (selector) => [...page.querySelectorAll(selector)];
  const texts = (selector) => all(selector).map((node) => node.innerText);
  const folded = all(".fixed").filter((node) => !node.checkVisibility()).length;
  all("details:not([open]) > summary").forEach((summary) => summary.click());
  document.querySelector("pre").textContent = JSON.stringify({
    folded,
    title: page.title,
    source: texts("header bdi"),
    scores: texts("dd b"),
    rules: texts(".rule code"),
    triggers: texts(".fixed mark"),
    newTags: texts(".fixed ins"),
    confused: texts("#confusions bdi"),
    foreign: all("u, script, link, [src]").length,
    deadLinks: all("a").filter((a) => !page.getElementById(a.hash.slice(1))).length,
    curveWidth: page.querySelector("polyline").getBoundingClientRect().width,
    overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
  });
};
</script>"""


def probe(report, folder):
    (folder / "report.html").write_text(report, encoding="utf-8")
    (folder / "probe.html").write_text(PROBE, encoding="utf-8")
    command = [
        CHROMIUM,
        *("--headless", "--disable-gpu", "--no-first-run", f"--user-data-dir={folder / 'profile'}"),
        *("--disable-background-networking", "--disable-component-update", "--disable-sync"),
        *("--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND"),
        *(["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []),
        *("--allow-file-access-from-files", "--dump-dom", (folder / "probe.html").as_uri()),
    ]
    dom = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=120, check=True)
    return json.loads(html.unescape(re.search("<pre>(.*)</pre>", dom.stdout)[1]))


@pytest.mark.skipif(CHROMIUM is None, reason="no chromium on the PATH")
def test_the_page_fits_a_phone_and_odd_words_stay_text(tmp_path):
    name = "</title><u>&amp;.tsv"
    train = mutbl.Corpus(
        {
            "wd": [each for word in ODD for each in (word, "z")],
            "init": ["k", "a"] * len(ODD),
            "tag": [each for word in ODD for each in ("k", word)],
        },
        lengths=[2] * len(ODD),
        target="tag",
        source=name,
    )
    model = mutbl.learn(train, templates="tag:A>B <- wd:C@[-1].", threshold=1)
    test = replace(train, columns={**train.columns, "tag": [ODD[1], *train.columns["tag"][1:]]})

    found = probe(html_report(model, test, title=name), tmp_path)

    result = model.evaluate(test)
    assert (found["title"], found["source"]) == (f"{name} · mutbl", [name])
    assert found["scores"] == [f"{result.accuracy:.2%}", f"{result.baseline_accuracy:.2%}"]
    assert found["rules"] == list(map(str, model.rules))
    assert found["triggers"] == found["newTags"] == sorted(ODD)
    assert found["confused"] == [ODD[0]]
    assert found["folded"] == len(ODD) - 1
    assert (found["foreign"], found["deadLinks"], found["overflow"]) == (0, 0, 0)
    assert 150 < found["curveWidth"] < 360
