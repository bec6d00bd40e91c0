"""A candidate-only EJR+ oracle for n = k ≤ 4 and unbounded m, found on sets of profiles."""
