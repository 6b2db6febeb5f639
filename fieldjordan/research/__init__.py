"""A workbench on top of the normal forms: similarity, dynamics, structure, classes, modules, surveys and pictures."""

from fieldjordan.research.classes.counting import count_classes
from fieldjordan.research.classes.enumeration import SimilarityClass, similarity_classes
from fieldjordan.research.classes.sampling import random_matrix
from fieldjordan.research.conjugacy import is_similar, similarity
from fieldjordan.research.dynamics.cycles import cycle_structure
from fieldjordan.research.dynamics.finite import is_primitive
from fieldjordan.research.dynamics.periods import Period, eventual_period, order
from fieldjordan.research.equations.logarithms import discrete_log
from fieldjordan.research.equations.roots import matrix_root
from fieldjordan.research.integers.factoring import FactoringError
from fieldjordan.research.modules.counting import count_invariant_subspaces
from fieldjordan.research.modules.module import Module, ModuleSeries
from fieldjordan.research.plots import plot_blocks, plot_pattern, plot_survey
from fieldjordan.research.reduction import exceptional_primes
from fieldjordan.research.structure.commutant import Centralizer, centralizer
from fieldjordan.research.structure.components import (
    CompositionSeries,
    PrimaryComponent,
    composition_series,
    primary_components,
)
from fieldjordan.research.structure.cyclic import CyclicSubspace, cyclic_subspace
from fieldjordan.research.surveys.chunks import SurveyError
from fieldjordan.research.surveys.running import survey
from fieldjordan.research.surveys.streams import MatrixStream, all_matrices, random_matrices

__all__ = [
    "Centralizer",
    "CompositionSeries",
    "CyclicSubspace",
    "FactoringError",
    "MatrixStream",
    "Module",
    "ModuleSeries",
    "Period",
    "PrimaryComponent",
    "SimilarityClass",
    "SurveyError",
    "all_matrices",
    "centralizer",
    "composition_series",
    "count_classes",
    "count_invariant_subspaces",
    "cycle_structure",
    "cyclic_subspace",
    "discrete_log",
    "eventual_period",
    "exceptional_primes",
    "is_primitive",
    "is_similar",
    "matrix_root",
    "order",
    "plot_blocks",
    "plot_pattern",
    "plot_survey",
    "primary_components",
    "random_matrices",
    "random_matrix",
    "similarity",
    "similarity_classes",
    "survey",
]
