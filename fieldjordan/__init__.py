"""Exact, verified Jordan, rational Jordan and Frobenius forms over any field.

Each name is imported at its first use, so that a call loads only the back ends that it needs.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from fieldjordan.algorithms.decomposition import Block as Block
    from fieldjordan.algorithms.faddeev import Comatrix as Comatrix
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
        KernelField as KernelField,
        Rational as Rational,
        SortableField as SortableField,
    )
    from fieldjordan.core.indexing import Selection as Selection
    from fieldjordan.core.kernel import MatrixKernel as MatrixKernel
    from fieldjordan.core.matrix import (
        Floats as Floats,
        Matrix as Matrix,
        RationalRows as RationalRows,
        RawMatrix as RawMatrix,
        RawVector as RawVector,
    )
    from fieldjordan.core.poly import Poly as Poly, RawPoly as RawPoly
    from fieldjordan.core.poly_kernel import PolyKernel as PolyKernel
    from fieldjordan.core.sweep import Sweep as Sweep
    from fieldjordan.forms.conformance import check_field as check_field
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
    from fieldjordan.forms.rational import (
        pseudo_rational_form as pseudo_rational_form,
        rational_jordan_form as rational_jordan_form,
    )
    from fieldjordan.forms.result import Kind as Kind, NormalForm as NormalForm
    from fieldjordan.functions import (
        ClosedForm as ClosedForm,
        RealJordanForm as RealJordanForm,
        drazin_inverse as drazin_inverse,
        jordan_chevalley as jordan_chevalley,
        matrix_exp as matrix_exp,
        matrix_function as matrix_function,
        matrix_log as matrix_log,
        matrix_power as matrix_power,
        matrix_sqrt as matrix_sqrt,
        real_jordan_form as real_jordan_form,
        resolvent as resolvent,
        solve_ode as solve_ode,
        solve_recurrence as solve_recurrence,
    )
    from fieldjordan.functions.cases import (
        JordanCase as JordanCase,
        JordanCases as JordanCases,
        jordan_cases as jordan_cases,
    )
    from fieldjordan.functions.orthonormal import OrthonormalBasis as OrthonormalBasis
    from fieldjordan.functions.real import RealMatrix as RealMatrix
    from fieldjordan.io.conventions import Layout as Layout
    from fieldjordan.io.explanation import Explanation as Explanation
    from fieldjordan.io.fields import parse_field as parse_field
    from fieldjordan.io.reading import (
        parse_matrix as parse_matrix,
        read_matrices as read_matrices,
        read_matrix as read_matrix,
    )
    from fieldjordan.io.saving import load as load
    from fieldjordan.io.writing import format_matrix as format_matrix
    from fieldjordan.research import (
        Centralizer as Centralizer,
        CompositionSeries as CompositionSeries,
        CyclicSubspace as CyclicSubspace,
        FactoringError as FactoringError,
        MatrixStream as MatrixStream,
        Module as Module,
        ModuleSeries as ModuleSeries,
        Period as Period,
        PrimaryComponent as PrimaryComponent,
        SimilarityClass as SimilarityClass,
        SurveyError as SurveyError,
        all_matrices as all_matrices,
        centralizer as centralizer,
        composition_series as composition_series,
        count_classes as count_classes,
        count_invariant_subspaces as count_invariant_subspaces,
        cycle_structure as cycle_structure,
        cyclic_subspace as cyclic_subspace,
        discrete_log as discrete_log,
        eventual_period as eventual_period,
        exceptional_primes as exceptional_primes,
        is_primitive as is_primitive,
        is_similar as is_similar,
        matrix_root as matrix_root,
        order as order,
        plot_blocks as plot_blocks,
        plot_pattern as plot_pattern,
        plot_survey as plot_survey,
        primary_components as primary_components,
        random_matrices as random_matrices,
        random_matrix as random_matrix,
        similarity as similarity,
        similarity_classes as similarity_classes,
        survey as survey,
    )
    from fieldjordan.research.plots.diagrams import HasBlocks as HasBlocks
    from fieldjordan.research.surveys.classifying import classify as classify
    from fieldjordan.research.surveys.dealing import DaskClient as DaskClient
    from fieldjordan_domains.algebraic import (
        Algebraic as Algebraic,
        AlgebraicNumber as AlgebraicNumber,
        Closure as Closure,
        NumberField as NumberField,
        closure as closure,
    )
    from fieldjordan_domains.finite import GF as GF, FiniteElement as FiniteElement
    from fieldjordan_domains.functionfields import FunctionField as FunctionField, RationalFunction as RationalFunction
    from fieldjordan_domains.rationals import QQ as QQ

_EXPORTS = {
    "fieldjordan.algorithms.decomposition": "Block",
    "fieldjordan.algorithms.faddeev": "Comatrix",
    "fieldjordan.core.builtin": "Assumption",
    "fieldjordan.core.errors": "CapabilityError FieldJordanError InputError InputTypeError LimitError"
    " NotInvertibleError NotSplitError VerificationError",
    "fieldjordan.core.field": "Element FactoringField Field FiniteField KernelField Rational SortableField",
    "fieldjordan.core.indexing": "Selection",
    "fieldjordan.core.kernel": "MatrixKernel",
    "fieldjordan.core.matrix": "Floats RationalRows RawMatrix RawVector Matrix",
    "fieldjordan.core.poly": "RawPoly Poly",
    "fieldjordan.core.poly_kernel": "PolyKernel",
    "fieldjordan.core.sweep": "Sweep",
    "fieldjordan.forms.conformance": "check_field",
    "fieldjordan.forms.frobenius": "frobenius_form",
    "fieldjordan.forms.invariants": "ComatrixMethod charpoly comatrix elementary_divisors invariant_factors minpoly",
    "fieldjordan.forms.jordan": "JordanForm jordan_form",
    "fieldjordan.forms.methods": "Method MethodRun",
    "fieldjordan.forms.rational": "pseudo_rational_form rational_jordan_form",
    "fieldjordan.forms.result": "Kind NormalForm",
    "fieldjordan.functions": "ClosedForm RealJordanForm jordan_chevalley matrix_exp matrix_function matrix_log"
    " matrix_power matrix_sqrt real_jordan_form drazin_inverse resolvent solve_ode solve_recurrence",
    "fieldjordan.functions.cases": "JordanCase JordanCases jordan_cases",
    "fieldjordan.functions.orthonormal": "OrthonormalBasis",
    "fieldjordan.functions.real": "RealMatrix",
    "fieldjordan.io.conventions": "Layout",
    "fieldjordan.io.explanation": "Explanation",
    "fieldjordan.io.fields": "parse_field",
    "fieldjordan.io.reading": "parse_matrix read_matrices read_matrix",
    "fieldjordan.io.saving": "load",
    "fieldjordan.io.writing": "format_matrix",
    "fieldjordan.research": "Centralizer CompositionSeries CyclicSubspace FactoringError MatrixStream Period"
    " PrimaryComponent SimilarityClass SurveyError all_matrices centralizer composition_series count_classes"
    " cycle_structure cyclic_subspace eventual_period exceptional_primes is_primitive is_similar order plot_blocks"
    " plot_pattern plot_survey primary_components random_matrices random_matrix similarity similarity_classes survey"
    " Module ModuleSeries count_invariant_subspaces matrix_root discrete_log",
    "fieldjordan.research.plots.diagrams": "HasBlocks",
    "fieldjordan.research.surveys.classifying": "classify",
    "fieldjordan.research.surveys.dealing": "DaskClient",
    "fieldjordan_domains.algebraic": "Algebraic AlgebraicNumber Closure NumberField closure",
    "fieldjordan_domains.finite": "GF FiniteElement",
    "fieldjordan_domains.functionfields": "FunctionField RationalFunction",
    "fieldjordan_domains.rationals": "QQ",
}

if not TYPE_CHECKING:  # A visible __getattr__ would make every misspelt name Any.
    _HOMES = {name: module for module, names in _EXPORTS.items() for name in names.split()}
    __all__ = sorted(_HOMES)

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'fieldjordan' has no attribute {name!r}")
        globals()[name] = value = getattr(_import_module(_HOMES[name]), name)
        return value

    def __dir__() -> list[str]:
        return __all__
