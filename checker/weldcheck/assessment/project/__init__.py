"""Many joints: runs, workers, waivers, remedies and comparisons."""
