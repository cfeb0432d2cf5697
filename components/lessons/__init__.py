"""Lessons and the glossary: data files that teach a page."""
