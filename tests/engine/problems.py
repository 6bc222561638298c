"""One random text as the engine's problem, and as the naive learner's."""

from mutbl.applying.matcher import Matcher
from mutbl.engine.forms import is_simple
from mutbl.engine.learners import started
from mutbl.engine.problem import Problem, Search
from mutbl.features.feature import Source
from mutbl.language.conditions import is_plain
from mutbl.language.parser import parse_rules, parse_templates
from mutbl.language.terms import features_of
from tests import naive
from tests.strategies import plain_templates


def problem_of(sentences, text, cuts=None, **search):
    """A token is a dict with its `tag`, its `truth` and a cell for each feature."""
    tokens = [token for sentence in sentences for token in sentence]
    templates = (parse_templates if search.get("algorithm") == "lazy" else plain_templates)(text)
    return Problem(
        [token["tag"] for token in tokens],
        [token["truth"] for token in tokens],
        {name: [token[name] for token in tokens] for name in features_of(templates)},
        list(map(len, sentences)),
        templates,
        Search(**search),
        cuts=cuts or {},
    )


def oracle_of(sentences, edges, cuts=None):
    def listed(name, cell):
        return [cell] if isinstance(cell, str) and name not in ("tag", "truth") else cell

    copy = [[{k: listed(k, v) for k, v in token.items()} for token in each] for each in sentences]
    return naive.Text(copy, edges, cuts)


def learnt(problem, limit=None):
    """Return the rules, and the tags that they leave in Prolog."""
    rules = []
    with started(problem, limit) as engine:
        while len(rules) != limit and not getattr(engine, "cycled", False):
            if not (best := engine.best(1)):
                break
            engine.apply(*best)
            rules += best
        return rules, engine.tags()


def applied(problem, rules, changes=None):
    """Return the tags that the applier gives, with the rules printed and read again."""
    search, rules = problem.search, parse_rules("\n".join(map(str, rules)))
    applier = Matcher(rules, Source, search.order, search.edges)
    cells = applier.apply_to_sets(problem.features, problem.tags, problem.lengths, changes)
    return [cell if isinstance(cell, str) else tuple(sorted(cell)) for cell in cells]


def records(rules):
    return [(str(rule), rule.template, rule.args, rule.pos, rule.neg) for rule in rules]


def counts_once(problem, rule):
    """Tell whether lite counts a token once for this rule, as the other learners do."""
    [template] = [each for each in problem.templates if each.name == rule.template]
    return all(len(c.offsets) == 1 for c in template.conditions if is_plain(c) and is_simple(c))
