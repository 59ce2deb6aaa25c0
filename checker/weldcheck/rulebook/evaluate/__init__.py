"""Rules against facts, some of them missing."""
