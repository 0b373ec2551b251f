"""Results as JSON, CSV, XLSX and HTML."""
