"""`check_field`, which tests a user's field and its kernels."""
