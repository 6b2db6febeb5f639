"""Pictures. Only drawing one imports matplotlib, which the `plot` extra installs."""
