"""From bytes to values: text, JSON, tables and workbooks."""
