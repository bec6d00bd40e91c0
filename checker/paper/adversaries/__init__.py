"""The oracles behind the lower bounds."""
