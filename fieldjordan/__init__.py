"""Exact, verified Jordan, rational Jordan and Frobenius forms over any field.

Each name is imported at its first use, so that a call loads only the back ends that it needs.
"""

from typing import TYPE_CHECKING

from fieldjordan.pickles import migrations as _migrations

if TYPE_CHECKING:
    from fieldjordan.algorithms.decomposition import Block as Block
    from fieldjordan.arithmetic.factoring import FactoringError as FactoringError
    from fieldjordan.cases.result import (
        JordanCase as JordanCase,
        JordanCases as JordanCases,
        jordan_cases as jordan_cases,
    )
    from fieldjordan.conformance.laws import check_field as check_field
    from fieldjordan.core.builtin import Assumption as Assumption
    from fieldjordan.core.errors import (
        CapabilityError as CapabilityError,
        FieldJordanError as FieldJordanError,
        InputError as InputError,
        InputTypeError as InputTypeError,
        LimitError as LimitError,
        NotInvertibleError as NotInvertibleError,
        NotSplitError as NotSplitError,
        VerificationError as VerificationError,
    )
    from fieldjordan.core.field import (
        Element as Element,
        FactoringField as FactoringField,
        Field as Field,
        FiniteField as FiniteField,
        Integer as Integer,
        KernelField as KernelField,
        Rational as Rational,
        SortableField as SortableField,
    )
    from fieldjordan.core.indexing import Selection as Selection
    from fieldjordan.core.kernel import MatrixKernel as MatrixKernel
    from fieldjordan.core.matrix import Matrix as Matrix
    from fieldjordan.core.poly import Poly as Poly
    from fieldjordan.core.poly_kernel import PolyKernel as PolyKernel
    from fieldjordan.core.raw_data import (
        Floats as Floats,
        NamedField as NamedField,
        RationalRows as RationalRows,
        RawMatrix as RawMatrix,
        RawPoly as RawPoly,
        RawVector as RawVector,
    )
    from fieldjordan.core.sweep import Sweep as Sweep
    from fieldjordan.forms.chevalley import jordan_chevalley as jordan_chevalley
    from fieldjordan.forms.comatrix import Comatrix as Comatrix
    from fieldjordan.forms.frobenius import frobenius_form as frobenius_form
    from fieldjordan.forms.invariants import (
        ComatrixMethod as ComatrixMethod,
        charpoly as charpoly,
        comatrix as comatrix,
        elementary_divisors as elementary_divisors,
        invariant_factors as invariant_factors,
        minpoly as minpoly,
    )
    from fieldjordan.forms.jordan import JordanForm as JordanForm, jordan_form as jordan_form
    from fieldjordan.forms.methods import Method as Method, MethodRun as MethodRun
    from fieldjordan.forms.orthonormal import OrthonormalBasis as OrthonormalBasis
    from fieldjordan.forms.rational import (
        pseudo_rational_form as pseudo_rational_form,
        rational_jordan_form as rational_jordan_form,
    )
    from fieldjordan.forms.reports.conventions import Layout as Layout
    from fieldjordan.forms.reports.saving import load as load
    from fieldjordan.forms.reports.worked_steps import Explanation as Explanation
    from fieldjordan.forms.result import Kind as Kind, NormalForm as NormalForm
    from fieldjordan.forms.similarity import is_similar as is_similar, similarity as similarity
    from fieldjordan.functions.calls import (
        matrix_exp as matrix_exp,
        matrix_function as matrix_function,
        matrix_log as matrix_log,
        matrix_power as matrix_power,
        matrix_sqrt as matrix_sqrt,
    )
    from fieldjordan.functions.equations import solve_ode as solve_ode, solve_recurrence as solve_recurrence
    from fieldjordan.functions.real_form import (
        RealJordanForm as RealJordanForm,
        RealMatrix as RealMatrix,
        real_jordan_form as real_jordan_form,
    )
    from fieldjordan.functions.resolvent import drazin_inverse as drazin_inverse, resolvent as resolvent
    from fieldjordan.functions.result import ClosedForm as ClosedForm
    from fieldjordan.io.fields import parse_field as parse_field
    from fieldjordan.io.reading import (
        parse_matrix as parse_matrix,
        read_matrices as read_matrices,
        read_matrix as read_matrix,
    )
    from fieldjordan.io.writers.syntaxes import format_matrix as format_matrix
    from fieldjordan.modules.counting import count_invariant_subspaces as count_invariant_subspaces
    from fieldjordan.modules.module import Module as Module, ModuleSeries as ModuleSeries
    from fieldjordan.pencils.forms import (
        HermiteForm as HermiteForm,
        SmithForm as SmithForm,
        hermite_form as hermite_form,
        smith_form as smith_form,
    )
    from fieldjordan.pencils.kronecker import KroneckerForm as KroneckerForm, kronecker_form as kronecker_form
    from fieldjordan.pencils.matrix import PolyMatrix as PolyMatrix
    from fieldjordan.pencils.sylvester import solve_sylvester as solve_sylvester
    from fieldjordan.structure.centralizer import Centralizer as Centralizer, centralizer as centralizer
    from fieldjordan.structure.classes.counting import count_classes as count_classes
    from fieldjordan.structure.classes.enumeration import (
        SimilarityClass as SimilarityClass,
        similarity_classes as similarity_classes,
    )
    from fieldjordan.structure.classes.sampling import random_matrix as random_matrix
    from fieldjordan.structure.components import (
        CompositionSeries as CompositionSeries,
        PrimaryComponent as PrimaryComponent,
        composition_series as composition_series,
        primary_components as primary_components,
    )
    from fieldjordan.structure.cyclic_subspaces import (
        CyclicSubspace as CyclicSubspace,
        cyclic_subspace as cyclic_subspace,
    )
    from fieldjordan.structure.exceptional_primes import exceptional_primes as exceptional_primes
    from fieldjordan.structure.logarithms import discrete_log as discrete_log
    from fieldjordan.structure.orders.cycles import cycle_structure as cycle_structure
    from fieldjordan.structure.orders.finite import is_primitive as is_primitive
    from fieldjordan.structure.orders.order_and_period import (
        Period as Period,
        eventual_period as eventual_period,
        order as order,
    )
    from fieldjordan.structure.roots import matrix_root as matrix_root
    from fieldjordan.structure.sequences import berlekamp_massey as berlekamp_massey
    from fieldjordan.surveys.chunks import SurveyError as SurveyError
    from fieldjordan.surveys.classifying import classify as classify
    from fieldjordan.surveys.dealing import DaskClient as DaskClient
    from fieldjordan.surveys.plots.diagrams import HasBlocks as HasBlocks, plot_blocks as plot_blocks
    from fieldjordan.surveys.plots.histogram import plot_survey as plot_survey
    from fieldjordan.surveys.plots.pattern import plot_pattern as plot_pattern
    from fieldjordan.surveys.running import survey as survey
    from fieldjordan.surveys.streams import (
        MatrixStream as MatrixStream,
        all_matrices as all_matrices,
        random_matrices as random_matrices,
    )
    from fieldjordan_domains.algebraic import (
        Algebraic as Algebraic,
        AlgebraicNumber as AlgebraicNumber,
        Closure as Closure,
        NumberField as NumberField,
        closure as closure,
    )
    from fieldjordan_domains.finite import GF as GF, FiniteElement as FiniteElement
    from fieldjordan_domains.functionfields import FunctionField as FunctionField, RationalFunction as RationalFunction
    from fieldjordan_domains.galois_field import GaloisField as GaloisField
    from fieldjordan_domains.rationals import QQ as QQ
    from fieldjordan_domains.sympy_field import SymPyField as SymPyField
else:  # A __getattr__ that type checkers could see would make every misspelt name Any.
    from fieldjordan.core.public import lazy_exports as _lazy_exports

    __getattr__, __dir__, __all__ = _lazy_exports(globals())

__version__: str = "0.2.0"

_migrations.install()
