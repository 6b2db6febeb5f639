"""What pickles name: the restorers, and the table of the names that earlier releases wrote."""
