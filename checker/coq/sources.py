"""Read the Coq sources of formal/: their theorems, and what they must not contain."""

import re
from pathlib import Path

DEVELOPMENT = Path(__file__).parents[2] / "formal"

UNPROVED = re.compile(
    r"(?<![\w.])(?:Admitted|admit|give_up|Admit\s+Obligations|bypass_check"
    r"|(?:Axiom|Parameter|Conjecture)s?(?=\s)|Unset\s+\w+\s+Checking|Declare\s+ML)\b"
)


def without_comments(source: str) -> str:
    kept, depth = [], 0
    for piece in re.split(r"(\(\*|\*\))", source):
        depth += piece == "(*"
        kept.append(" " if depth else piece)
        depth -= piece == "*)" and depth > 0
    return "".join(kept)


def theorems(source: str) -> dict[str, str]:
    """For each theorem, the text between its name and its proof, without a leading colon."""
    found = re.findall(r"\bTheorem\s+([\w']+)\s*:?(.*?)\.\s", without_comments(source), re.DOTALL)
    return {name: " ".join(statement.split()) for name, statement in found}


def unproved(source: str) -> list[str]:
    """The commands that would let a statement in without a proof."""
    return UNPROVED.findall(without_comments(source))
