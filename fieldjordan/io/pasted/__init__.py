"""Other systems' text: their literals, statements and printouts, and the meaning of each entry."""
