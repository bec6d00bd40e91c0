"""Undo a learner's renamings. Entry i of `names` is Coq's name for what a node calls i."""


def with_candidate(names: list[int], returned: int) -> list[int]:
    """Both sides give a new candidate the next number."""
    return [*names, returned] if returned == len(names) else names


def after_renaming(names: list[int], renaming: list[int] | None) -> list[int]:
    if renaming is None:
        return names
    return [name for _, name in sorted(zip(renaming, names, strict=True))]
