"""Finding, overlaying and versioning rule sets."""
