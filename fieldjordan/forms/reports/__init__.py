"""A form as text, as LaTeX, as worked steps, in another system's layout, and as a saved file."""
