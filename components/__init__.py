"""What pages share. Only `components.web` imports Dash, so commands start without it."""
