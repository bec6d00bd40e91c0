"""The paper's claims, checked at small sizes. Start from `checker.paper.claims`."""
