"""The classroom: crises that are played in rounds, alone or by the teams of a class."""
