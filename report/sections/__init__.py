"""Results as worded sections and tables, which the terminal and the page both show."""
