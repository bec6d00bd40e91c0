"""PrefLib: categorical preferences (.cat) and rankings (.soc, .soi, .toc, .toi)."""
