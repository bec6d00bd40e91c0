"""Pabulib (.pb): the sections META, PROJECTS and VOTES, each a table with a header."""
