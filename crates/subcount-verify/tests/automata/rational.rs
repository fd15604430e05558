//! The cases over (ℚ, +, ×).

use super::{Case, VALID};

const DOUBLES: &str = "sum | 0 | 0 | 0a0:2";
const HALVES: &str = "sum | 0 | 0 | 0a0:1/2";
const STAYS: &str = "sum | 0 | 0 | 0a0:1";
const TURNS: &str = "sum | 0 | 0 | 0a0:3/5 0a1:4/5 1a0:-4/5 1a1:3/5";
/// n, and n/2ⁿ⁻¹.
const RISES: &str = "sum | 0 | 1 | 0a0:1 0a1:1 1a1:1";
const FADES: &str = "sum | 0 | 1 | 0a0:1/2 0a1:1 1a1:1/2";
/// The counting function [ab] - [ba].
const COMMUTATOR: &str = "sum | 0 | 3 | 0a0 0b0 0a1 0b2 1b3 2a3:-1 3a3 3b3";

#[rustfmt::skip]
pub(crate) const CASES: &[Case] = &[
    (VALID, "sum | 0 | 1 | 0a0:1/2 0a1:3 1a1:1", "bounded", "'polytope', 'reductions': [], 'vertices': [[[[0, '1/6']], [['a', [[0, '1/2'], [1, '1/2']]]]], [[[1, 1]], [['a', [[1, 1]]]]]]"),
    (VALID, "sum | 0 1 | 0 1 | 0a1:-1 1a0:-1", "bounded", "'polytope', 'reductions': [], 'vertices': [[[[1, 1], [0, 1]], [['a', [[0, -1]]]]]]"),
    ("polytope-start", DOUBLES, "bounded", "'polytope', 'reductions': [], 'vertices': []"),
    ("polytope-start", DOUBLES, "bounded", "'polytope', 'reductions': [], 'vertices': [[[[0, 0]], []]]"),
    ("polytope-start", "sum | 0 | 0 | 0a0:2 0a1:2 1a0:2 1a1:2", "bounded", "'polytope', 'reductions': [], 'vertices': [[[[0, 1], [1, -1]], []]]"),
    ("polytope-start", DOUBLES, "bounded", "'polytope', 'reductions': [{'step': 'fade', 'basis': [[[0, 1]]], 'ellipsoid': []}], 'vertices': []"),
    ("polytope-image", DOUBLES, "bounded", "'polytope', 'reductions': [], 'vertices': [[[[0, 1]], [['a', [[0, 1]]]]]]"),
    ("polytope-image", DOUBLES, "bounded", "'polytope', 'reductions': [], 'vertices': [[[[0, 1]], []]]"),
    ("polytope-image", DOUBLES, "bounded", "'polytope', 'reductions': [], 'vertices': [[[[0, 1]], [['a', [[1, 1]]]]]]"),
    ("polytope-inside", "sum | 0 | 0 | 0a0:-2", "bounded", "'polytope', 'reductions': [], 'vertices': [[[[0, 1]], [['a', [[0, -2]]]]]]"),

    (VALID, TURNS, "bounded", "'ellipsoid', 'reductions': [], 'ellipsoid': [[1], [0, 1]]"),
    (VALID, FADES, "bounded", "'ellipsoid', 'reductions': [], 'ellipsoid': [['16/9'], [0, 1]]"),
    // Of order 6, and orthogonal only in another basis.
    (VALID, "sum | 0 | 0 | 0a1:1 1a0:-1 1a1:1", "bounded", "'ellipsoid', 'reductions': [], 'ellipsoid': [['2e40'], ['1e40', '2e40']]"),
    (VALID, "sum | 0 1 2 | 0 1 2 | 0a0 1a1 2a2", "bounded", "'ellipsoid', 'reductions': [], 'ellipsoid': [[3], [-2, 3], [1, -2, 2]]"),
    ("ellipsoid-definite", "sum | 0 1 2 | 0 1 2 | 0a0 1a1 2a2", "bounded", "'ellipsoid', 'reductions': [], 'ellipsoid': [[1], [-2, 3], [1, -2, 2]]"),
    ("ellipsoid-definite", DOUBLES, "bounded", "'ellipsoid', 'reductions': [], 'ellipsoid': [[0]]"),
    ("ellipsoid-definite", DOUBLES, "bounded", "'ellipsoid', 'reductions': [], 'ellipsoid': [[-1]]"),
    ("ellipsoid-definite", "sum | 0 1 | 0 1 | 0a0 1a1", "bounded", "'ellipsoid', 'reductions': [], 'ellipsoid': [['4e40'], ['6e40', '9e40']]"),
    // The entries are 2⁸⁰, just over √2 times that, and 2⁸¹. Their leading bits alone are definite.
    ("ellipsoid-definite", "sum | 0 1 | 0 1 | 0a0 1a1", "bounded",
        "'ellipsoid', 'reductions': [], 'ellipsoid': [[1208925819614629174706176], [1709679290002018430137084, 2417851639229258349412352]]"),
    ("ellipsoid-size", HALVES, "bounded", "'ellipsoid', 'reductions': [], 'ellipsoid': [[1], [0, 1]]"),
    ("ellipsoid-size", HALVES, "bounded", "'ellipsoid', 'reductions': [], 'ellipsoid': [[1, 0]]"),
    ("ellipsoid-kept", DOUBLES, "bounded", "'ellipsoid', 'reductions': [], 'ellipsoid': [[1]]"),
    ("ellipsoid-kept", FADES, "bounded", "'ellipsoid', 'reductions': [], 'ellipsoid': [['1.7777777777777777777777777777777777777777'], [0, 1]]"),
    // The loss has a 0 on its diagonal, but not beside it.
    ("ellipsoid-kept", RISES, "bounded", "'ellipsoid', 'reductions': [], 'ellipsoid': [[9], [-1, 1]]"),

    // The state 1 doubles, but is never seen.
    (VALID, "sum | 0 1 2:-1 | 0 1 2 | 0a0:1/2 1a1:2 2a2:2", "bounded", "'ellipsoid', 'ellipsoid': [[1]], 'reductions': [
        {'step': 'restrict', 'basis': [[[1, 1], [2, -1]], [[0, 1]]]}, {'step': 'reverse'}, {'step': 'restrict', 'basis': [[[1, 1]]]}]"),
    (VALID, "sum | 1 | 0 | 1a1:1/2 1a0:3 1b2:1/2 2a0:1 0a0:1", "bounded", "'ellipsoid', 'ellipsoid': [[1]], 'reductions': [{'step': 'fade', 'basis': [[[0, 1]]], 'ellipsoid': [[1], [0, 1]]}]"),
    // Both ends of the automaton go with it to the basis.
    (VALID, "sum | 0 1:3 | 0 1 | 0a0:2 1a1:2", "unbounded", "'growth', <,a,>, 'recurrence': [-2, 1], 'reductions': [{'step': 'restrict', 'basis': [[[0, 1], [1, 3]]]}]"),
    ("fading", RISES, "bounded", "'ellipsoid', 'ellipsoid': [[1]], 'reductions': [{'step': 'fade', 'basis': [[[1, 1]]], 'ellipsoid': [[1]]}]"),
    ("basis-start", DOUBLES, "bounded", "'ellipsoid', 'ellipsoid': [], 'reductions': [{'step': 'restrict', 'basis': []}]"),
    ("basis-invariant", "sum | 0 | 1 | 0a1:1 1a1:2", "bounded", "'ellipsoid', 'ellipsoid': [[1]], 'reductions': [{'step': 'restrict', 'basis': [[[0, 1]]]}]"),
    ("basis-form", HALVES, "bounded", "'ellipsoid', 'ellipsoid': [[1], [0, 1]], 'reductions': [{'step': 'restrict', 'basis': [[[0, 1]], [[1, 1]]]}]"),
    ("basis-form", HALVES, "bounded", "'ellipsoid', 'ellipsoid': [[1], [0, 1]], 'reductions': [{'step': 'restrict', 'basis': [[[0, 1]], [[0, 1]]]}]"),
    ("basis-form", FADES, "bounded", "'ellipsoid', 'ellipsoid': [[9], [0, 1]], 'reductions': [{'step': 'restrict', 'basis': [[[0, 1], [1, 1]], [[1, 1]]]}]"),
    ("ends", DOUBLES, "bounded", "'one-letter', 'inside': [1], 'circle': [1], 'reductions': [{'step': 'fade', 'basis': [[[0, 1]]], 'ellipsoid': []}]"),

    (VALID, FADES, "bounded", "'one-letter', 'reductions': [], 'inside': ['1/4', -1, 1], 'circle': [1]"),
    (VALID, "sum | 0:1/3 2 3 | 0 2:1/7 3 | 0b0:3/5 0b1:4/5 1b0:-4/5 1b1:3/5 2b2:1 3b3:-0.999999999999999999999999999999", "bounded",
        "'one-letter', 'reductions': [], 'inside': ['0.999999999999999999999999999999', 1], 'circle': [-5, 11, -11, 5]"),
    (VALID, TURNS, "bounded", "'one-letter', 'reductions': [], 'inside': [7], 'circle': [5, -6, 5]"),
    ("one-letter", "sum | 0 | 0 | 0a0:1 0b0:2", "bounded", "'one-letter', 'reductions': [], 'inside': [1], 'circle': [-1, 1]"),
    ("polynomial", STAYS, "bounded", "'one-letter', 'reductions': [], 'inside': [1], 'circle': [0]"),
    ("recurrence-order", HALVES, "bounded", "'one-letter', 'reductions': [], 'inside': [0, '-1/2', 1], 'circle': [1]"),
    ("recurrence", DOUBLES, "bounded", "'one-letter', 'reductions': [], 'inside': ['-1/2', 1], 'circle': [1]"),
    // It holds twice, and then fails.
    ("recurrence", "sum | 0 | 2 | 0a1 1a2 2a2:2", "bounded", "'one-letter', 'reductions': [], 'inside': [1], 'circle': [1]"),
    ("roots-inside", DOUBLES, "bounded", "'one-letter', 'reductions': [], 'inside': [-2, 1], 'circle': [1]"),
    ("roots-inside", RISES, "bounded", "'one-letter', 'reductions': [], 'inside': [-1, 1], 'circle': [-1, 1]"),
    ("roots-inside", TURNS, "bounded", "'one-letter', 'reductions': [], 'inside': [5, -6, 5], 'circle': [1]"),
    ("roots-mirrored", DOUBLES, "bounded", "'one-letter', 'reductions': [], 'inside': [1], 'circle': [-2, 1]"),
    ("roots-simple", RISES, "bounded", "'one-letter', 'reductions': [], 'inside': [1], 'circle': [1, -2, 1]"),
    ("roots-simple", "sum | 0 1 | 0 1 | 0a0:2 1a1:1/2", "bounded", "'one-letter', 'reductions': [], 'inside': [1], 'circle': [2, -5, 2]"),

    (VALID, "sum | 0 | 3 | 0b1:1/5 1a2:3/2 2b1:-1 1b3:1/7", "unbounded", "'growth', 'reductions': [], <b,ab,b>, 'recurrence': [3, 2]"),
    (VALID, "sum | 0 1 2 | 0 1 2 | 0a0:1.000000000000000000000000000001 1a1:-1 2a2:1/3", "unbounded",
        "'growth', 'reductions': [], <,a,>, 'recurrence': ['1.000000000000000000000000000001', '-3.000000000000000000000000000002', '-1.000000000000000000000000000003', 3]"),
    // The values are 0, 1, 0, 4, …, so the Hankel matrix begins with 0.
    (VALID, "sum | 0 | 1 | 0a1 1a0:4", "unbounded", "'growth', 'reductions': [], <,a,>, 'recurrence': [-4, 0, 1]"),
    (VALID, RISES, "unbounded", "'growth', 'reductions': [], <,a,>, 'recurrence': [1, -2, 1], 'repeated': [-3, 3]"),
    ("recurrence-least", "sum | 0 1 | 0 1 | 0a0 1a1", "unbounded", "'growth', 'reductions': [], <,a,>, 'recurrence': [2, -3, 1]"),
    ("recurrence-least", "sum | 0:3 1 2 | 0 1 2 | 0a0:1/2 1a1:-1 2a2:-1", "unbounded", "'growth', 'reductions': [], <,a,>, 'recurrence': [2, -3, -3, 2]"),
    ("root-outside", STAYS, "unbounded", "'growth', 'reductions': [], <,a,>, 'recurrence': [-1, 1]"),
    ("root-outside", HALVES, "unbounded", "'growth', 'reductions': [], <,a,>, 'recurrence': [-1, 2]"),
    ("root-outside", TURNS, "unbounded", "'growth', 'reductions': [], <,a,>, 'recurrence': [5, -6, 5]"),
    ("factor-large", FADES, "unbounded", "'growth', 'reductions': [], <,a,>, 'recurrence': [1, -4, 4], 'repeated': [-1, 2]"),
    ("factor-large", STAYS, "unbounded", "'growth', 'reductions': [], <,a,>, 'recurrence': [-1, 1], 'repeated': [1]"),
    ("factor-repeated", STAYS, "unbounded", "'growth', 'reductions': [], <,a,>, 'recurrence': [-1, 1], 'repeated': [-1, 1]"),
    ("factor-repeated", "sum | 0 1 | 0 1 | 0a0:1 1a1:3", "unbounded", "'growth', 'reductions': [], <,a,>, 'recurrence': [3, -4, 1], 'repeated': [-2, 1]"),

    (VALID, COMMUTATOR, "bounded", "'counting', 'reductions': [], 'certificate': {'format': 'subcount-certificate', 'version': 1,
        'alphabet': ['a', 'b'], 'verdict': 'bounded', 'starts': [['a', 1]], 'ends': [['a', -1]]}"),
    // It is 2[ε] + [b].
    (VALID, "sum | 0 | 0:2 1 | 0a0 0b0 0a1:2 0b1:3 1a1 1b1", "unbounded", "'counting', 'reductions': [], 'certificate': {'format': 'subcount-certificate',
        'version': 1, 'alphabet': ['a', 'b'], 'verdict': 'unbounded', 'witness': {'cycle': 'ab', 'slope': 5}}"),
    ("sum", COMMUTATOR, "bounded", "'counting', 'reductions': [], 'certificate': {'format': 'subcount-certificate', 'version': 1,
        'alphabet': ['a', 'b'], 'verdict': 'bounded', 'starts': [], 'ends': []}"),
    ("counting", DOUBLES, "bounded", "'counting', 'reductions': [], 'certificate': {'format': 'subcount-certificate', 'version': 1,
        'alphabet': ['a', 'b'], 'verdict': 'bounded', 'starts': [], 'ends': []}"),
];
