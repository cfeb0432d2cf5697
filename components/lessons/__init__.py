"""Lessons: data files that teach a page."""
