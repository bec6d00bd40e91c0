"""A full-witness EJR+ learner for all n at once, whose moves read the revealed profile."""
