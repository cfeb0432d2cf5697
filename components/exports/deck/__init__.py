"""A report as a PowerPoint deck, with native charts and tables. All lengths here are in points."""

from .slides import as_deck

__all__ = ["as_deck"]
