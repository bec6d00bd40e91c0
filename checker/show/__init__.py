"""The strategy in a verified certificate, as a tree of text (docs/certify.md)."""

from checker.show.methods import tree_of
from checker.show.tree import MAX_LINES, Branch, Tree

__all__ = ["MAX_LINES", "Branch", "Tree", "tree_of"]
