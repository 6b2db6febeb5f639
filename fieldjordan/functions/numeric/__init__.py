"""A closed form's numerical values."""
