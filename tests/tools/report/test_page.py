"""The report's numbers and examples, read back from its markup."""

import json
import re
import subprocess
import sys
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import pytest

import mutbl
from mutbl.model.model import stage_of
from mutbl.tools.report import html_report
from tests.conftest import needing

DATA = Path(__file__).parents[3] / "examples" / "data"
TAGS = "tag:A>B <- tag:C@[-1]."


def body_of(html):
    return ElementTree.fromstring(html[html.index("<body>") : html.index("</html>")])


def text_of(node):
    return "".join(node.itertext())


def number(node):
    return int(text_of(node).replace(",", "").replace("−", "-"))


def with_class(node, name):
    return node.findall(f".//*[@class='{name}']")


def rows(page, section):
    return page.findall(f".//section[@id='{section}']//tbody/tr")


def headlines(page):
    return {card.findtext("dt"): card.findtext("dd/b") for card in page.find(".//dl")}


def curves(page):
    """Read each chart's points off its axes, as a person would."""
    for figure in page.iterfind(".//*[@id='learning-curve']//figure"):
        low, *_, high = (float(tick.text[:-1]) / 100 for tick in with_class(figure, "y"))
        last = int(re.search(r"after (\d+) rule", text_of(figure))[1])
        points = (
            map(float, xy.split(",")) for xy in figure.find(".//polyline").get("points").split()
        )
        yield {round(last * x / 100): high - (high - low) * y / 100 for x, y in points}


def examples(page, kind):
    """Return each example as word/tag pairs, with a star on each trigger."""
    return [
        " ".join(
            "*" * (token.find("mark") is not None) + "/".join(map(text_of, token)) or token.text
            for token in example
        )
        for group in with_class(page, kind)
        for example in group.iter("p")
    ]


def by_hand(rules, *sentences, **options):
    """Return the report on these rules, for sentences of word/first tag/true tag."""
    corpus = [
        [dict(zip(("wd", "init", "tag"), t.split("/"), strict=True)) for t in sentence.split()]
        for sentence in sentences
    ]
    model = mutbl.learn(corpus, templates=TAGS, max_rules=0, **options).with_rules(rules)
    return body_of(html_report(model, corpus))


@pytest.fixture(scope="module")
def tagger():
    train, test = (mutbl.read_corpus(DATA / name) for name in ("train.txt", "test.txt"))
    model = mutbl.learn(train[:150], task="brill", templates="brill-tags")
    return model, test, body_of(html_report(model, test))


def test_the_headlines_are_those_of_evaluate(tagger):
    model, test, page = tagger
    result = model.evaluate(test)
    assert headlines(page) == {
        "Accuracy": f"{result.accuracy:.2%}",
        "Baseline": f"{result.baseline_accuracy:.2%}",
        "Known words": f"{result.known_accuracy:.2%}",
        "Unknown words": f"{result.unknown_accuracy:.2%}",
    }


def test_every_rule_is_listed_with_its_training_counts(tagger):
    model, _, page = tagger
    rules = [*model.unknown_word_rules, *model.rules]
    assert model.unknown_word_rules
    assert [rule.findtext("code") for rule in with_class(page, "rule")] == list(map(str, rules))
    assert [n.text for n in with_class(page, "training")] == [f"+{r.pos} −{r.neg}" for r in rules]


def test_the_gains_add_up_by_rule_and_by_template(tagger):
    model, test, page = tagger
    result = model.evaluate(test)
    gain = result.correct - round(result.baseline_accuracy * result.tokens)
    assert sum(map(number, with_class(page, "gain"))) == gain > 0
    assert sum(number(row[3]) for row in rows(page, "gain-by-template")) == gain


def test_the_confusions_are_those_of_evaluate(tagger):
    model, test, page = tagger
    shown = [(*map(text_of, row.iter("code")), number(row[2])) for row in rows(page, "confusions")]
    assert shown == list(model.evaluate(test).confusions)


@pytest.mark.needs("spans")
def test_the_curves_show_the_scores_of_the_first_rules():
    chunks = mutbl.read_corpus(DATA / "chunks.txt")
    start = {"task": "chunk", "initial": "constant", "templates": "brill26"}
    model = mutbl.learn(chunks[:40], max_rules=15, **start)
    accuracy, f1 = curves(body_of(html_report(model, chunks[40:])))
    assert list(accuracy) == list(range(16))
    assert {0, 15} < set(f1)
    for size in accuracy:
        unrepaired = replace(stage_of(model), rules=tuple(model.rules[:size]), extensions={})
        result = mutbl.Model(unrepaired).evaluate(chunks[40:])
        assert accuracy[size] == pytest.approx(result.accuracy, abs=1e-4)
        assert f1.get(size, result.f1) == pytest.approx(result.f1, abs=1e-4)


def test_a_hand_written_rule_fixes_breaks_or_does_neither():
    page = by_hand("tag:v>n <- tag:d@[-1].", "a/d/d can/v/n", "all/d/d go/v/v", "a/d/d tin/v/j")
    assert examples(page, "fixed") == ["*a/d can/v n"]
    assert examples(page, "broke") == ["*all/d go/v n"]
    assert [with_class(page, name)[0].text for name in ("training", "test")] == ["–", "+1 −1"]
    assert "3 test tokens, 1 from one wrong tag to another" in text_of(page)
    assert text_of(rows(page, "gain-by-template")[0][0]) == "tag:_@[-1]no template"


@pytest.mark.parametrize(
    ("rules", "sentences", "options", "last_example"),
    [
        ("tag:a>b <- tag:[]@[-2].", ["w/c/c", "x/a/b"], {}, "*[]/edge x/a b"),
        ("tag:a>b <- tag:[]@[1].", ["x/a/b"], {}, "x/a b *[]/edge"),
        ("tag:a>b <- wd:w@[-1].", ["w/c/c", "x/a/b"], {"edges": False}, "*w/c x/a b"),
        (
            "tag:a>b <- wd:w@[-9..-1].",
            ["w/c/c" + " o/o/o" * 6 + " x/a/b"],
            {},
            "*w/c … o/o o/o o/o o/o x/a b",
        ),
        (
            "tag:c>d. tag:a>b <- tag:d@[-1]. tag:d>e.",
            ["w/c/f x/a/b"],
            {},
            "*w/d x/a b",
        ),
        (
            "tag:a>b <- tag:b@[-1].",
            ["w/b/b x/a/b y/a/b"],
            {"order": "left-to-right"},
            "w/b *x/b y/a b",
        ),
    ],
    ids=["start", "end", "no edges", "far trigger", "earlier rule", "own change"],
)
def test_an_example_shows_what_the_rule_saw(rules, sentences, options, last_example):
    assert examples(by_hand(rules, *sentences, **options), "fixed")[-1] == last_example


def test_a_model_without_rules_or_errors():
    page = by_hand([], "x/a/a")
    assert headlines(page) == {"Accuracy": "100.00%", "Baseline": "100.00%"}
    assert "This model has no rules." in text_of(page)
    assert "No errors are left." in text_of(page)


@pytest.mark.parametrize(("token", "accuracy"), [("x/a/a", 1), ("x/a/b", 0)])
def test_a_flat_curve_has_an_axis(token, accuracy):
    assert list(curves(by_hand("tag:y>z.", token))) == [{0: accuracy, 1: accuracy}]


@pytest.mark.parametrize(
    ("format", "file", "rule", "marked"),
    [
        needing(
            "dialogue",
            "dialogue",
            "dialogues-test.txt",
            "tag:_>'GREET' <- word:'Joe'@[0].",
            "A: Hello, Joe.",
        ),
        ("table", "outings.csv", "tag:_>home <- wind:strong@[0].", "wind: strong"),
    ],
)
def test_utterances_and_rows_are_shown_as_lines(format, file, rule, marked):
    corpus = mutbl.read_corpus(DATA / file, format=format)
    model = mutbl.learn(corpus, initial="constant", templates=TAGS, max_rules=0).with_rules(rule)
    page = body_of(html_report(model, corpus))
    assert headlines(page)["Accuracy"] == f"{model.accuracy(corpus):.2%}"
    assert [mark.text for mark in with_class(page, "lines")[0].iter("mark")] == [marked]


def test_thousands_of_rules_make_a_small_page(tagger):
    model, test, _ = tagger
    html = html_report(model.with_rules(model.rules[:10] * 300), test)
    page = body_of(html)
    assert len(with_class(page.find(".//section[@id='rules']"), "rule")) == 3000
    assert len(html.encode()) < 2_000_000


def test_the_command_writes_the_page_but_never_over_an_input(tagger, tmp_path):
    model, _, page = tagger
    saved, output = tmp_path / "en.mutbl", tmp_path / "report.html"
    model.save(saved)
    command = [sys.executable, "-m", "mutbl", "report", saved, DATA / "test.txt", "-o"]
    subprocess.run([*command, output], check=True)
    written = body_of(output.read_text(encoding="utf-8"))
    assert (written.findtext(".//h1"), headlines(written)) == ("en.mutbl", headlines(page))

    refused = subprocess.run([*command, saved], capture_output=True, text=True)
    assert refused.returncode == 1
    assert "is one of the inputs" in refused.stderr
    assert mutbl.load(saved) == model


def test_accuracy_against_coverage_ends_at_the_accuracy(english):
    tagger = mutbl.learn(english, max_rules=5)
    test = mutbl.read_corpus(DATA / "test.txt")
    figure = body_of(html_report(tagger, test)).find(".//*[@id='probabilities']//figure")
    low, *_, high = (float(tick.text[:-1]) / 100 for tick in with_class(figure, "y"))
    x, y = map(float, figure.find(".//polyline").get("points").split()[-1].split(","))
    assert (x, high - (high - low) * y / 100) == pytest.approx((100, tagger.accuracy(test)), 1e-3)
    assert len(with_class(figure, "promised")) == 10


def test_a_large_corpus_keeps_the_sentences_with_errors(monkeypatch):
    monkeypatch.setattr("mutbl.tools.report.sentences._MOST_TOKENS", 3)
    tags = [("a", "a"), ("a", "a"), ("a", "a"), ("b", "a"), ("a", "b")]
    corpus = [[{"wd": "w", "init": first, "tag": true}] for first, true in tags]
    html = html_report(mutbl.learn(corpus, max_rules=0).with_rules("tag:b>a."), corpus)
    data = json.loads(re.search('id="data">(.*?)</script>', html)[1])
    assert [number for number, *_ in data["sentences"]] == [1, 2, 5]
    assert (data["columns"][0]["rules"], list(data["columns"][0]["wrong"])) == (
        [["rule-1", []]],
        ["2"],
    )
    assert "3 of the 5 sentences" in html
