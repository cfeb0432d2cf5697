"""Every US bank: peers, ranks, trends and the back-test."""
