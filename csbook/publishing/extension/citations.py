"""Author–year citations in round brackets, and a bibliography to match."""

from dataclasses import dataclass, field

from pybtex.backends import plaintext
from pybtex.plugin import register_plugin as register_pybtex_plugin
from sphinx.application import Sphinx
from sphinxcontrib.bibtex.plugin import register_plugin
from sphinxcontrib.bibtex.style.referencing import BracketStyle
from sphinxcontrib.bibtex.style.referencing.author_year import AuthorYearReferenceStyle

from csbook.publishing.readers.bibliography import BibliographyStyle


def _round_brackets() -> BracketStyle:
    return BracketStyle(left="(", right=")", sep="; ", sep2="; ", last_sep="; ")


@dataclass
class CitationStyle(AuthorYearReferenceStyle):
    bracket_parenthetical: BracketStyle = field(default_factory=_round_brackets)
    bracket_year: BracketStyle = field(default_factory=_round_brackets)
    bracket_author: BracketStyle = field(default_factory=_round_brackets)
    bracket_textual: BracketStyle = field(default_factory=lambda: BracketStyle("(", ")"))


def setup(app: Sphinx) -> None:
    register_plugin("sphinxcontrib.bibtex.style.referencing", "csbook", CitationStyle, force=True)
    register_pybtex_plugin("pybtex.style.formatting", "csbook", BibliographyStyle, force=True)
    # Otherwise every installed package is searched for it, at each citation.
    register_pybtex_plugin("pybtex.backends", "plaintext", plaintext.Backend, force=True)
