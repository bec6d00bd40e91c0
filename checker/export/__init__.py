"""Write any solver model as a file with a legend of its variables (docs/export.md)."""

from checker.export.catalogue import ENCODINGS
from checker.export.document import FORMATS, Exported, export, write_examples

__all__ = ["ENCODINGS", "FORMATS", "Exported", "export", "write_examples"]
