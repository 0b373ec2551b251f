"""Third, which of the listed items are fitted electrical parts."""
