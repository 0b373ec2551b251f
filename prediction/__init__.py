"""A design's hazards, indicators and derating; allocation, analogues and comparison."""
