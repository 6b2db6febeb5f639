"""The paper, one step a file, and the cubic method. Everything here is generic: it imports the core alone."""
