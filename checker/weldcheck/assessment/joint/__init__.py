"""One joint's verdict: its facts, its claims, and the search over what is missing."""
