"""The public calls: choose a method, assemble the result, and prove it."""
