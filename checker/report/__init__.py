"""The HTML page, tables and figures, made from verified results only (docs/report.md)."""
