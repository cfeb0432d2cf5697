"""The workspace: one file with a bank's books and curves by date, its mappings, assumptions, limits and comments."""
