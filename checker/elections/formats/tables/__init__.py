"""CSV and .xlsx tables: each column gets a role, and each mark a meaning (docs/tables.md)."""
