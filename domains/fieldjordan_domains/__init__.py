"""The built-in fields of fieldjordan, each with its kernels. Import them from `fieldjordan`."""

from fieldjordan_domains import moved

moved.install()
