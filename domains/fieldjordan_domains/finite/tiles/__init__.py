"""Matrix products on the processor's vector instructions.

A *tile* is a few rows and columns of a product, whose sums stay in registers. The right factor is laid out once, in
*panels* as wide as a tile. A *step* adds one line of a panel, times a few entries of the left factor, to the sums.
"""
