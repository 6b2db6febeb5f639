"""The parser, expression trees, their values, and the one printer."""
