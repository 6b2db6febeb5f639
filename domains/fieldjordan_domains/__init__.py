"""The built-in fields of fieldjordan, each with its kernels. Import them from `fieldjordan`."""

import fieldjordan  # It finds the names that a released pickle may ask this package for next.
