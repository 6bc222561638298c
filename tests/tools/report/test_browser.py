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
from tests.conftest import EXAMPLES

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

# A second page opens the report in a frame, and prints what it finds there.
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
    foreign: all("u, body script, link, [src]").length,
    deadLinks: all("a").filter((a) => !page.getElementById(a.hash.slice(1))).length,
    curveWidth: page.querySelector("polyline").getBoundingClientRect().width,
    overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
  });
};
</script>"""


def probe(report, folder, page=PROBE):
    (folder / "report.html").write_text(report, encoding="utf-8")
    (folder / "probe.html").write_text(page, encoding="utf-8")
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


# Each step fills some fields as a user would, or clicks a button, and notes what is then shown.
SEARCH = """<!doctype html><meta charset="utf-8"><pre></pre>
<iframe src="report.html" width="360" height="640"></iframe>
<script>
onload = () => {
  const page = frames[0].document, form = page.forms.search;
  const texts = (selector) => [...page.querySelectorAll(selector)].map((node) => node.innerText);
  const shown = STEPS.map((step) => {
    if (typeof step === "string") page.querySelector(step).click();
    else form.reset();
    for (const [name, value] of Object.entries(typeof step === "string" ? {} : step)) {
      if (value === true) form[name].click();
      else form[name].value = value;
      form[name].dispatchEvent(new Event("input", { bubbles: true }));
    }
    return {
      count: form.count.value,
      ids: texts("#found .facts bdi"),
      words: texts("#found .words > span > :is(span, mark)"),
      hits: texts("#found mark"),
      struck: texts("#found del"),
      foreign: page.querySelectorAll("u, img, body script").length,
      overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
    };
  });
  document.querySelector("pre").textContent = JSON.stringify(shown);
};
</script>"""


def searched(report, folder, steps):
    listed = json.dumps(steps).replace("<", "\\u003c")
    return probe(report, folder, SEARCH.replace("STEPS", listed))


@pytest.mark.skipif(CHROMIUM is None, reason="no chromium on the PATH")
def test_the_search_finds_whole_sentences_by_word_tag_and_rule(tmp_path):
    odd = [*ODD, "</script><img src=x>", "(a+", "*"]
    rows = [("the", "d", "d"), ("can", "v", "n"), ("rusts", "v", "v|x=1")]
    sentences = [rows, rows[1:], *([(word, "k", "k")] for word in odd), *[rows[:1]] * 10]
    ids = ["s1", "<u>2", *(f"n{n}" for n in range(len(sentences) - 2))]
    values = zip(*(row for each in sentences for row in each), strict=True)
    columns = dict(zip(("wd", "init", "tag"), values, strict=True))
    test = mutbl.Corpus(columns, list(map(len, sentences)), "tag", sent_ids=ids)
    model = mutbl.learn(test, max_rules=0).with_rules(
        "tag:d>k <- wd:can@[0]. tag:v>n <- tag:d@[-1]."
    )
    steps = [
        {"word": ""},
        "#found > button",
        {"word": "CAN"},
        {"word": "r*s", "tag": "x=1"},
        {"tag": "n", "errors": True},
        {"rule": "2"},
        {"rule": "tag:d@"},
        {"rule": "1"},
        "#rule-2 .note button",
        "#rule-2 [data-sentence] button",
        {"sentence": "<u>2"},
        *({"word": word} for word in odd),
    ]
    found = searched(html_report(model, test), tmp_path, steps)

    first, more, word, both, errors, number, text, idle, by_rule, by_example, named, *rest = found
    assert (first["ids"], first["count"], more["ids"]) == (ids[:20], "27 of 27", ids)
    assert more["words"] == list(columns["wd"])
    assert (word["ids"], word["hits"], both["hits"]) == (ids[:2], ["can"] * 2, ["rusts"] * 2)
    assert (errors["ids"], errors["hits"], errors["struck"]) == (["<u>2"], ["can"], ["v", "v"])
    assert number == text == by_rule
    assert (number["words"], number["hits"]) == (["the", "can", "rusts"], ["can"])
    assert (idle["count"], by_example["ids"], named["ids"]) == ("0 of 27", ["s1"], ["<u>2"])
    assert [each["hits"] for each in rest] == [[word] for word in odd]
    assert {(each["foreign"], each["overflow"]) for each in found} == {(0, 0)}


@pytest.mark.needs("parser")
@pytest.mark.skipif(CHROMIUM is None, reason="no chromium on the PATH")
def test_the_search_knows_a_parsers_rules_and_labels(tmp_path):
    trees = mutbl.read_corpus(EXAMPLES / "trees-test.conllu")
    model = mutbl.learn(trees, target="head,deprel", max_rules=0)
    model = model.with_rules("attach:'DET'>right('NOUN').")
    steps = [{"rule": "head rule 1"}, {"tag": "root"}, "#trees [data-sentence] button"]
    by_rule, by_label, by_tree = searched(html_report(model, trees), tmp_path, steps)
    pairs = zip(trees.columns["wd"], trees.columns["upos"], strict=True)
    assert {"the"} <= set(by_rule["hits"]) <= {word for word, tag in pairs if tag == "DET"}
    assert by_label["ids"] == list(trees.sent_ids)
    assert by_tree["words"] == trees[:1].columns["wd"]
