"""What makers publish of their parts: failure rates with their conditions, and lives."""
