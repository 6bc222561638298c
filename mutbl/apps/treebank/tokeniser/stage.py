"""The stage whose tokens are the pieces of a text, and whose tags say what ends after each."""

from dataclasses import replace

from mutbl.apps.treebank.pieces import LAYOUT
from mutbl.apps.treebank.running_text import check_conllu, sentences_in, tagged_pieces
from mutbl.apps.treebank.tokeniser.english import about_characters
from mutbl.corpus import Corpus
from mutbl.language.terms import REPLACE, Rule
from mutbl.model.rule_stage import RuleStage


class Tokeniser(RuleStage):
    cuts, fixed_layout = True, LAYOUT

    def examples(self, corpus: Corpus) -> Corpus:
        check_conllu(corpus, self.name)
        return replace(tagged_pieces(sentences_in(corpus)), source=corpus.source)

    def in_english(self, rule: Rule) -> str:
        return about_characters(rule) if rule.action == REPLACE else super().in_english(rule)
