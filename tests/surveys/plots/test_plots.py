import io
import sys

import numpy as np
import pytest

import fieldjordan as fj
from fieldjordan import GF, Matrix

Figure = pytest.importorskip("matplotlib.figure").Figure
FORM = fj.rational_jordan_form(fj.random_matrix(GF(3), blocks=[("x", 3), ("x", 1), ("x^2 + 1", 2)], seed=0))


@pytest.fixture
def ax():
    """Give axes, and afterwards prove that what was drawn on them renders."""
    figure = Figure(figsize=(2, 2), dpi=30)
    yield figure.add_subplot()
    figure.savefig(io.BytesIO(), format="raw")


def area(polygon):
    x, y = polygon.get_xy().T
    return abs(x[:-1] @ y[1:] - x[1:] @ y[:-1]) / 2


@pytest.mark.parametrize("given", [FORM, FORM.blocks, FORM.A], ids=["form", "blocks", "matrix"])
def test_each_factor_gets_a_diagram_with_a_box_for_each_power(given, ax):
    assert fj.plot_blocks(given, ax=ax) is ax
    assert [text.get_text() for text in ax.texts] == ["x", "3, 1", "x² + 1", "2"]
    assert area(ax.patches[0]) / area(ax.patches[1]) == pytest.approx(4 / 2)


def test_a_picture_says_when_it_leaves_something_out(ax):
    assert fj.plot_blocks(Matrix(np.diag(range(30))), ax=ax).get_title() == "24 of 30 factors"
    ax.clear()
    assert "40 commonest of 50" in fj.plot_survey({str(k): k + 1 for k in range(50)}, ax=ax).get_title()


def test_the_pattern_marks_the_entries_that_are_not_zero(ax):
    assert np.array_equal(fj.plot_pattern(FORM, ax=ax).images[0].get_array(), FORM.J.to_numpy() != 0)


def test_no_entry_drops_out_of_a_large_pattern(ax):
    rows = [[int(j == 777) for j in range(1000)]]
    assert fj.plot_pattern(rows, ax=ax).images[0].get_array().sum() == 1


def test_integers_stand_on_a_number_line(ax):
    bars = fj.plot_survey({3: 5, 1: 2}, ax=ax).patches
    assert [(round(bar.get_center()[0]), bar.get_height()) for bar in bars] == [(3, 5), (1, 2)]


def test_other_values_are_listed_as_plain_text_by_falling_count(ax):
    fj.plot_survey({r"$\nonsense$": 1, FORM.blocks: 9}, ax=ax)
    assert [label.get_text() for label in ax.get_yticklabels()] == ["x³, x, (x² + 1)²", r"$\nonsense$"]
    assert [bar.get_width() for bar in ax.patches] == [9, 1]


@pytest.mark.parametrize(("plot", "empty"), [(fj.plot_blocks, ()), (fj.plot_pattern, []), (fj.plot_survey, {})])
def test_nothing_to_draw_gives_empty_axes_and_bad_input_an_error(plot, empty, ax, monkeypatch):
    assert not plot(empty, ax=ax).patches
    for given, axes in ((5, ax), (empty, "axes")):
        with pytest.raises(fj.InputTypeError):
            plot(given, ax=axes)
    with monkeypatch.context() as patch, pytest.raises(fj.FieldJordanError, match="pip install matplotlib"):
        patch.setitem(sys.modules, "matplotlib.axes", None)
        plot(empty)
