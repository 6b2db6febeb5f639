"""Pictures. Only drawing one imports matplotlib, which the `plot` extra installs."""

from fieldjordan.research.plots.diagrams import plot_blocks
from fieldjordan.research.plots.histogram import plot_survey
from fieldjordan.research.plots.pattern import plot_pattern

__all__ = ["plot_blocks", "plot_pattern", "plot_survey"]
