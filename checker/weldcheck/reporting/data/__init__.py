"""Reports for programs and spreadsheets."""
