"""Function fields."""
