"""A full-witness EJR+ learner by shares, whose moves read the revealed profile."""
