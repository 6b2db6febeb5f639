"""The built-in fields of fieldjordan, each with its kernels. Import them from `fieldjordan`."""
