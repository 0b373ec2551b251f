"""The design file: its settings, its blocks, its rules for parts, and derating rules."""
