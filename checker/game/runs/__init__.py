"""Long runs: subtrees on workers and in checkpoints."""
