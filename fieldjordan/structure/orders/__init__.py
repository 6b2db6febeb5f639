"""What happens when a matrix is applied again and again."""
