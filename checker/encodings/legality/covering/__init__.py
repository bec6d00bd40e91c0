"""Legality by the shares of the voters, for a large n or for many n at once."""
