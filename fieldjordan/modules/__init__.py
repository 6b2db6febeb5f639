"""Several matrices at once. Below `module.py`, vectors are rows and an action is the transposed generators."""
