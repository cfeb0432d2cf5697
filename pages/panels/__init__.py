"""What the panels of each page draw."""
