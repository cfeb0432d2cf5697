"""Classes, their teams and all that they decide, kept on the server."""
