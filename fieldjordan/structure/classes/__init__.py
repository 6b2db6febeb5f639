"""The similarity classes of a finite matrix space, and matrices drawn from them."""
