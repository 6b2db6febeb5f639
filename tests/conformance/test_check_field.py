from fractions import Fraction

import pytest

import fieldjordan as fj
from tests.support import FIELD_NAMES, BareField, Fractions, Opaque, OwnFiniteField, field_named


@pytest.mark.parametrize("name", FIELD_NAMES)
def test_every_built_in_field_conforms(name):
    assert fj.check_field(field_named(name)) is None


def test_six_members_conform():
    assert fj.check_field(BareField(7)) is None
    assert fj.check_field(Fractions(), samples=[Fraction(5, 7)]) is None


class ForgetfulKernel(fj.MatrixKernel):
    def trace(self, a):
        return self.zero


class HastyPolyKernel(fj.PolyKernel):
    def gcd(self, a, b):
        return b


@pytest.mark.parametrize(
    ("members", "law"),
    [
        ({"inv": lambda self, a: a}, r"a \* inv\(a\) = 1"),
        ({"inv": lambda self, a: a.missing}, "AttributeError"),
        ({"neg": lambda self, a: a}, r"a \+ neg\(a\) = 0"),
        ({"element": lambda self, v: Opaque(0)}, "0 and 1 differ"),
        ({"order": 14}, "power of the characteristic"),
        ({"order": 49}, "beyond any subfield"),
        ({"random_element": lambda self, rng: Opaque(1)}, "random_element varies"),
        ({"sort_key": lambda self, a: a.value // 2}, "sort_key"),
        ({"factor": lambda self, p: [(p, 1)]}, "irreducible"),
        ({"factor": lambda self, p: []}, "multiplies back"),
        ({"matrix_kernel": lambda self, size: ForgetfulKernel(self)}, "ForgetfulKernel's trace"),
        ({"poly_kernel": property(HastyPolyKernel)}, "polynomial kernel's gcd"),
    ],
)
def test_a_broken_law_is_named(members, law):
    with pytest.raises(fj.VerificationError, match=law):
        fj.check_field(type("Broken", (OwnFiniteField,), members)(7))


def test_a_composite_characteristic_is_named():
    with pytest.raises(fj.VerificationError, match="0 or a prime"):
        fj.check_field(BareField(561))


def test_a_missing_member_is_named():
    with pytest.raises(fj.InputTypeError, match="lacks characteristic, element, add"):
        fj.check_field(object())
