"""What one matrix's form tells: its centralizer, components, order, class, roots and logarithms."""
