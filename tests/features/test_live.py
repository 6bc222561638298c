"""Features in Prolog that read the current tags."""

import pickle
import warnings

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mutbl
from mutbl.engine.prolog import Session
from mutbl.language.parser import parse_rules
from tests import naive
from tests.engine.problems import records
from tests.strategies import corpora, naive_text, orders, plain_templates

# Each reaches tag/2 in another way: through a table, a goal built from text, a catch-all, only at
# some tokens, and with the position unbound.
PROGRAM = """
:- table left/2.
left(P, V) :- Q is P - 1, wd(Q, W), ( tag(Q, a) -> V = W ; left(Q, V) ).
pair(P, V) :- atom_concat(t, ag, F), Q is P + 1, call(F, P, A), call(F, Q, B), atom_concat(A, B, V).
after(P, T) :- wd(P, xa), Q is P + 2, catch(tag(Q, T), _, fail).
near(P, T) :- Q is P + 1, tag(Q, T).
first(P, T) :- wd(P, W), once(( tag(Q, T), wd(Q, W) )).
many(P, N) :- aggregate_all(count, ( between(-2, 2, O), Q is P + O, tag(Q, b) ), N).
size(P, N) :- wd(P, W), atom_length(W, N).
"""
TEMPLATES = [
    "tag:A>B <- left:C@[0].",
    "tag:_>B <- left:C@[-1,1] & tag:D@[-1].",
    "tag:A>B <- pair:C@[-1].",
    "tag:A>B <- after:C@[0..2] & size:D@[0].",
    "tag:A>B <- first:B@[0] & tag:A@[1].",
    "tag:A>B <- many:C@[0].",
    "tag:A>B <- tag:C@[-1,-2] where many:'1'.",
    "tag:A>B <- wd:C@[0].",
    "tag:A>B <- near:B@[0].",
    r"tag:A>B <- \+ near:A@[-1] & same(left)@[1].",
    r"tag:A>B <- \+ after:C@[0].",
    "tag:A>B <- pair:{aa,ab}@[0] & left~'^x'@[0].",
]
OPEN_RANGE = "tag:A>B <- after:C@[1..end] until many:'0'."
SET_TEMPLATES = ["tag:0>B <- left:C@[0].", "tag:A>0 <- after:C@[-1,0].", "tag:A>0 <- many:C@[0]."]
NEAREST = "verb(P, W) :- Q is P - 1, wd(Q, Word), ( tag(Q, v) -> W = Word ; verb(Q, W) ).\n"
RULES = ["tag:x>v <- wd:go@[0].", "tag:x>y <- verb:go@[0]."]
CORPUS = [[("a", "x"), ("go", "v"), ("a", "y"), ("b", "y")], [("a", "x"), ("b", "x")]] * 3
OPTIONS = {"initial": "constant:x", "templates": "tag:A>B <- wd:C@[0]. tag:A>B <- verb:C@[0]."}

pytestmark = pytest.mark.filterwarnings("ignore:--prolog has no effect")
few = settings(max_examples=settings().max_examples // 2)
template_lists = st.lists(st.sampled_from(TEMPLATES), min_size=1, max_size=3, unique=True)


@pytest.fixture(scope="module")
def program(tmp_path_factory):
    def write(text):
        (path := tmp_path_factory.mktemp("code") / "mine.pl").write_text(text)
        return path

    return write


def renewed(text):
    """Work out every feature of PROGRAM afresh, at every token of the oracle's text."""
    tokens = [stream[index] for stream, index in text.places]

    def tags(position, offset):
        return sorted(tag for tag in text.values("tag", position, offset) if tag is not None)

    for p, (stream, index) in enumerate(text.places):
        token, word = stream[index], stream[index]["wd"]
        token["left"] = next((t["wd"] for t in stream[:index][::-1] if "a" in t["tag"]), [])
        token["pair"] = [a + b for a in tags(p, 0) for b in tags(p, 1)]
        token["near"] = tags(p, 1)
        token["after"] = tags(p, 2) if word == ["xa"] else []
        token["first"] = [
            tag for q, t in enumerate(tokens) if t["wd"] == word for tag in tags(q, 0)
        ]
        token["first"] = token["first"][:1]
        token["many"] = [str(sum("b" in tags(p, offset) for offset in range(-2, 3)))]
        token["size"] = [str(len(word[0]))]
    return text


def best_rule(oracle, templates, order):
    return next(naive.candidates(renewed(oracle), plain_templates(templates), 1, order), None)


def tags_by(model, corpus):
    return [tag for sentence in model.tag_sents(corpus) for _, tag in sentence]


@few
@given(corpora(), template_lists, orders, st.booleans(), st.integers(1, 2), st.booleans())
def test_fast_learns_what_the_oracle_does(program, corpus, listed, order, edges, jobs, has_sets):
    listed = listed + SET_TEMPLATES * has_sets + [OPEN_RANGE] * edges
    text, oracle = "\n".join(listed), naive_text(corpus, edges)
    options = {"threshold": 1, "order": order, "edges": edges, "jobs": jobs, "max_rules": 8}
    model = mutbl.learn(corpus, templates=text, prolog=program(PROGRAM), **options)
    for rule in model.rules:
        assert records([rule]) == records([best_rule(oracle, text, order)])
        oracle.apply(rule, order)
    assert len(model.rules) == 8 or best_rule(oracle, text, order) is None
    found = [set(tags.split("|")) - {""} for tags in tags_by(model, corpus)]
    assert has_sets or tags_by(model, corpus) == oracle.tags()
    assert all(found[p] == tags for p in range(len(found)) if (tags := oracle.tag_set(p)))


@pytest.mark.parametrize("algorithm", ["lite", "lazy", "refine"])
@few
@given(corpora(), template_lists, orders, st.booleans())
def test_counts_and_tags_are_the_oracles(program, algorithm, corpus, listed, order, edges):
    # lite counts a token once for each offset that fits
    listed = [each for each in listed if algorithm != "lite" or "[-1,1]" not in each]
    listed += ["tag:A>B <- many>=C@[0]."] * (order == "stored")
    text = "\n".join(each.replace("0..2", "2") for each in listed or TEMPLATES[:1])
    options = {"threshold": 1, "order": order, "edges": edges, "algorithm": algorithm}
    with warnings.catch_warnings(action="ignore"):  # that lite would cycle
        model = mutbl.learn(corpus, templates=text, prolog=program(PROGRAM), max_rules=6, **options)
    oracle = naive_text(corpus, edges)
    for rule in model.rules:
        assert (rule.pos, rule.neg) == renewed(oracle).counts(rule)
        oracle.apply(rule, order)
    assert tags_by(model, corpus) == oracle.tags()


@few
@given(corpora(), template_lists, orders, st.lists(st.sampled_from("ssau"), max_size=6))
def test_a_learner_follows_every_move(program, corpus, listed, order, moves):
    text, options = "\n".join(listed), {"threshold": 1, "order": order, "edges": True}
    [own] = parse_rules("tag:_>b <- pair:ab@[0..end] & wd:xa@[0].")
    with mutbl.Learner(corpus, templates=text, prolog=program(PROGRAM), **options) as learner:
        for move in moves:
            {"s": learner.step, "u": learner.undo, "a": lambda: learner.apply(own)}[move]()
            oracle = naive_text(corpus, True)
            for rule in learner.rules:
                renewed(oracle).apply(rule, order)
            best, scored = best_rule(oracle, text, order), learner.score(own)
            assert records(learner.candidates(1)) == records([best] if best else [])
            assert (scored.pos, scored.neg) == oracle.counts(own)
    assert not moves or tags_by(learner.model(), corpus) == oracle.tags()


def test_fast_notices_a_lost_negative_that_stays_in_its_context(program):
    """The ledger's context for the second rule leaves its condition out, as that names the tag."""
    columns = "wd", "init", "tag"
    fixable = [[("w", "a", "b"), ("w", "b", "b")]] * 6
    spoilers = [[("w", "a", "a"), ("v", "b", "c")]] * 5
    rows = [[dict(zip(columns, each, strict=True)) for each in row] for row in fixable + spoilers]
    text = "tag:b>B <- wd:C@[0]. tag:a>B <- near:B@[0]."
    model = mutbl.learn(rows, templates=text, prolog=program(PROGRAM), edges=True, threshold=2)
    assert [(rule.pos, rule.neg) for rule in model.rules] == [(5, 0), (6, 0)]


def test_only_the_sentences_that_read_a_changed_tag_are_worked_out_again(program, monkeypatch):
    requests, send = [], Session.send
    monkeypatch.setattr(Session, "send", lambda *given: (requests.append(given[1]), send(*given)))
    model = mutbl.learn(CORPUS[:2], prolog=program(NEAREST), threshold=1, edges=True, **OPTIONS)
    assert list(map(str, model.rules)) == RULES
    renewals = [each.partition("verb,")[2] for each in requests if "changed_values" in each]
    assert renewals == ["[101-104,205-206])", "[101-104])", "[101-104])"]
    assert sum("new_module" in each for each in requests) == 1
    assert sum("fast:start" in each for each in requests) == 1


def test_a_feature_that_reads_no_tags_is_worked_out_once(program, monkeypatch):
    requests, send = [], Session.send
    monkeypatch.setattr(Session, "send", lambda *given: (requests.append(given[1]), send(*given)))
    code = ":- dynamic seen/1.\nverb(P, W) :- assertz(seen(P)), Q is P - 1, wd(Q, W).\n"
    assert mutbl.learn(CORPUS, prolog=program(code + "unused(P, T) :- tag(P, T)."), **OPTIONS).rules
    assert [each for each in requests if "_values(" in each] == ["user_values:fixed_values(verb)"]


@pytest.mark.parametrize("order", ["delayed", "left-to-right"])
def test_a_rule_does_not_see_its_own_changes_through_a_feature(program, order):
    code = program("before(P, T) :- Q is P - 1, tag(Q, T).")
    options = {"initial": "constant:a", "order": order, "prolog": code}
    with mutbl.Learner([[("w", "a"), ("w", "b")]], **options) as learner:
        learner.apply("tag:a>b <- before:a@[0].")
    assert [tag for _, tag in learner.model().tag(["w"] * 4)] == ["a", "b", "b", "b"]


@pytest.mark.parametrize(
    "memory", ["assertz(seen(P))", "nb_setval(last, P)", "recorda(mutbl_test, P)"]
)
def test_a_feature_that_reads_the_tags_may_remember_nothing(program, memory):
    code = program(f":- dynamic seen/1.\nverb(P, T) :- tag(P, T), {memory}.")
    with pytest.raises(mutbl.MutblError, match=r"in the feature verb: .* would go stale"):
        mutbl.learn(CORPUS, prolog=code, **OPTIONS)


def test_what_a_library_remembers_is_no_fault(program):
    code = program("verb(P, T) :- tag(P, T), gensym(mutbl_test, _), dif(T, z).")
    assert mutbl.learn(CORPUS, prolog=code, **OPTIONS).rules


def test_a_program_of_several_files_serves_two_sessions_at_once(program):
    code = program(":- ensure_loaded(more).\n" * 2)
    code.with_name("more.pl").write_text(NEAREST)
    with mutbl.Learner(CORPUS, prolog=code, edges=True, **OPTIONS) as learner:
        learner.apply(RULES[0])
        learner.apply(RULES[1])
        assert learner.model().accuracy(CORPUS) == 1
        learner.undo()
        assert str(learner.step()) == RULES[1]


def test_the_tags_are_not_taken_for_absent_in_another_thread(program):
    code = program("verb(P, T) :- engine_create(T, tag(P, T), E), engine_next(E, T).")
    with pytest.raises(mutbl.MutblError, match=r"in the feature verb: .*another_thread"):
        mutbl.learn(CORPUS, prolog=code, **OPTIONS)


def test_a_column_or_a_predicate_named_tag_keeps_its_meaning(program, tmp_path):
    rows = [[{"wd": "w", "tag": given, "class": given.upper()} for given in "pq"]] * 2
    options = {"initial": "constant:P", "templates": "tag:A>B <- own:C@[0].", "target": "class"}
    with pytest.warns(mutbl.MutblWarning, match="the column tag has no effect"):
        model = mutbl.learn(rows, prolog=program("own(P, T) :- tag(P, T)."), **options)
    assert list(map(str, model.rules)) == ["tag:'P'>'Q' <- own:q@[0]."]
    mutbl.learn(CORPUS, initial="constant:x", max_rules=0).save(tmp_path / "m")
    model = mutbl.load(tmp_path / "m", prolog=program("tag(_, mine). own(P, T) :- tag(P, T)."))
    assert model.with_rules("tag:x>y <- own:mine@[0].").tag(["a"]) == [("a", "y")]


def test_what_cannot_follow_the_tags_refuses_the_feature(program, tmp_path):
    with pytest.raises(mutbl.MutblError, match="feature verb reads the tags, so an exported"):
        mutbl.export_prolog(CORPUS, prolog=program(NEAREST), **OPTIONS)
    mutbl.learn(CORPUS, unknown_words="commonest").save(path := tmp_path / "m")
    path.write_text(path.read_text().replace("[end]", f"[unknown-word rules]\n{RULES[1]}\n[end]"))
    with pytest.raises(mutbl.MutblError, match="feature verb reads the tags, so an unknown-word"):
        mutbl.load(path, prolog=program(NEAREST)).tag(["go", "new"])


def test_every_command_follows_the_tags(cli, program, tmp_path):
    text = "".join(" ".join(map("/".join, sentence)) + "\n" for sentence in CORPUS)
    (tmp_path / "t.txt").write_text(text)
    code = "--prolog", program(NEAREST)
    first = mutbl.learn(mutbl.read_corpus(tmp_path / "t.txt"), initial="constant:x", max_rules=0)
    first.with_rules("tag:x>v <- wd:go@[0].").save(tmp_path / "first")
    tried = cli("try", "first", "tag:x>y <- verb:go@[0].", "t.txt", *code).stdout
    assert tried.endswith("It fixes 6 and breaks 0.\n")
    more = {"start_from": mutbl.load(tmp_path / "first"), "templates": OPTIONS["templates"]}
    model = mutbl.learn(CORPUS, prolog=code[1], **more)
    assert list(map(str, model.rules)) == RULES
    assert pickle.loads(pickle.dumps(model)).accuracy(CORPUS) == 1
    assert "has verb" in str(model.explain(["go", "b"]))
    model.save(tmp_path / "m")
    assert cli("tag", "m", *code, stdin="a go b\nb\n").stdout == "a/x go/v b/y\nb/x\n"
    cli("transducer", "m", *code, "-o", "compiled")
    done = cli("tag", "compiled", *code, stdin="go b\n")
    assert done.stdout == "go/v b/y\n"
    assert "the feature verb reads the tags, so the automaton is not used" in done.stderr
    cli("report", "m", "t.txt", *code, "-o", "r.html")
    assert "verb:go" in (tmp_path / "r.html").read_text()


@pytest.mark.needs("treebank")
def test_each_stage_of_a_treebank_sees_its_own_tags_and_never_the_true_ones(treebank, program):
    options = {"task": "treebank", "target": "upos,feats", "initial": "constant", "threshold": 1}
    options |= {"max_rules": 6, "templates": "tag:A>B <- prefix1:D@[0] & before:C@[0]."}
    code = program("before(P, T) :- Q is P - 1, tag(Q, T).\ntruth(P, T) :- feats(P, T).")
    model = mutbl.learn(treebank, prolog=code, edges=False, **options)
    options["templates"] = options["templates"].replace("before:C@[0]", "tag:C@[-1]")
    plain = mutbl.learn(treebank, edges=False, **options)
    for name in ("upos", "feats"):
        assert "before" in str(model.stages[name])
        assert model.stages[name].evaluate(treebank) == plain.stages[name].evaluate(treebank)
    with pytest.raises(mutbl.MutblError, match="Unknown procedure feats/2"):
        model.stages["feats"].with_rules("tag:_>'_' <- truth:'_'@[0].").evaluate(treebank)
