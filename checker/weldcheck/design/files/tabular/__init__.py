"""Tables as people save them, in CSV, text or XLSX, as rows that know their place."""
