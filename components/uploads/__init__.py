"""Keeping visitors' files on the server."""
