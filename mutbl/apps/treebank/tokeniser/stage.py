"""The stage whose tokens are the pieces of a text, and whose tags say what ends after each."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from mutbl.apps.treebank.pieces import CHARACTERS, LAYOUT, plain, stand_in
from mutbl.apps.treebank.running_text import check_conllu, sentences_in, tagged_pieces
from mutbl.apps.treebank.tokeniser.abbreviations import ABBREVIATIONS, Abbreviations, Correction
from mutbl.apps.treebank.tokeniser.boundaries import Boundaries
from mutbl.apps.treebank.tokeniser.english import about_characters
from mutbl.corpus import Corpus
from mutbl.features.text import Text
from mutbl.language.terms import REPLACE, Rule
from mutbl.lexicon.probabilities import Probabilities
from mutbl.model.explanation import Explanation, Step
from mutbl.model.rule_stage import RuleStage


class Tokeniser(RuleStage):
    """After the rules, its abbreviations have the last word."""

    cuts, fixed_layout = True, LAYOUT
    initial: Boundaries

    def text(self, corpus: Corpus) -> Text:
        return super().text(self._familiar(corpus))

    def tag(self, corpus: Corpus) -> list[str]:
        tags = super().tag(corpus)
        for piece, ends, _ in list(self._corrections(corpus, tags)):
            tags[piece] = ends
        return tags

    def tags_and_probabilities(self, corpus: Corpus) -> tuple[list[str], list[Probabilities]]:
        return self.tag(corpus), super().tags_and_probabilities(corpus)[1]

    def explain(self, corpus: Corpus) -> Explanation:
        stories = list(super().explain(corpus))
        for piece, new, reason in self._corrections(corpus, [story.tag for story in stories]):
            if (old := stories[piece].tag) != new:
                step = Step(0, Rule(old, new), reason, False, old, new, ())
                stories[piece] = replace(stories[piece], steps=(*stories[piece].steps, step))
        return Explanation(stories)

    def examples(self, corpus: Corpus) -> Corpus:
        check_conllu(corpus, self.name)
        return replace(tagged_pieces(sentences_in(corpus)), source=corpus.source)

    def in_english(self, rule: Rule) -> str:
        return about_characters(rule) if rule.action == REPLACE else super().in_english(rule)

    def _familiar(self, corpus: Corpus) -> Corpus:
        pieces, known = corpus.columns[CHARACTERS], self.initial.known.counts
        seen = {piece: stand_in(plain(piece), known) for piece in set(pieces)}
        return replace(
            corpus, columns={**corpus.columns, CHARACTERS: list(map(seen.get, pieces, pieces))}
        )

    def _corrections(self, corpus: Corpus, tags: Sequence[str]) -> Iterator[Correction]:
        if isinstance(own := self.extensions.get(ABBREVIATIONS), Abbreviations):
            yield from own.corrections(self._familiar(corpus), tags, self.initial.known)
