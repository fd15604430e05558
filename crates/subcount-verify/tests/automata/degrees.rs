//! The cases for dominating polytopes, dropped letters, and the proofs that bound a degree.

use super::{Case, VALID};

pub(crate) const DOUBLES: &str = "sum | 0 | 0 | 0a0:2";
pub(crate) const SWINGS: &str = "sum | 0 | 0 | 0a0:-2";
pub(crate) const DAMPED: &str = "sum | 0 | 0 | 0a0:-1/2";
pub(crate) const STAYS: &str = "sum | 0 | 0 | 0a0:1";
/// n, −n, and 2 − 2¹⁻ⁿ.
pub(crate) const RISES: &str = "sum | 0 | 1 | 0a0 0a1 1a1";
pub(crate) const FALLS: &str = "sum | 0 | 1:-1 | 0a0 0a1 1a1";
pub(crate) const CONVERGES: &str = "sum | 0 | 1 | 0a0:1/2 0a1 1a1";

#[rustfmt::skip]
pub(crate) const CASES: &[Case] = &[
    (VALID, "sum | 0 | 0 | 0a0:-1 0b0", "bounded", "'one-letter', 'inside': [1], 'circle': [1, 1], 'reductions': [{'step': 'drop', 'letters': ['b']}]"),
    ("drop-identity", "sum | 0 | 0 | 0b0:2", "bounded", "'ellipsoid', 'ellipsoid': [[1]], 'reductions': [{'step': 'drop', 'letters': ['b']}]"),
    ("drop-identity", "sum | 0 | 1 | 0b0 0b1 1b1", "bounded", "'ellipsoid', 'ellipsoid': [[1], [0, 1]], 'reductions': [{'step': 'drop', 'letters': ['b']}]"),

    (VALID, DAMPED, "bounded", "'dominating', 'reductions': [], 'vertices': [[[[0, 3]], [['a', [[0, 1]]]]]]"),
    ("dominating-positive", DOUBLES, "bounded", "'dominating', 'reductions': [], 'vertices': [[[[0, -1]], []]]"),
    ("dominating-start", DOUBLES, "bounded", "'dominating', 'reductions': [], 'vertices': []"),
    ("dominating-start", DOUBLES, "bounded", "'dominating', 'reductions': [{'step': 'fade', 'basis': [[[0, 1]]], 'ellipsoid': []}], 'vertices': []"),
    // The image −2 is below the vertex, but its absolute value is not.
    ("dominating-image", SWINGS, "bounded", "'dominating', 'reductions': [], 'vertices': [[[[0, 1]], [['a', [[0, 1]]]]]]"),
    ("polytope-inside", SWINGS, "bounded", "'dominating', 'reductions': [], 'vertices': [[[[0, 1]], [['a', [[0, 2]]]]]]"),

    (VALID, CONVERGES, "bounded", "'patterns', 'reductions': [], 'levels': [1, 0], 'scale': [1, 1], 'ranks': [0, 0]"),
    (VALID, "sum | 0 | 0 | 0a1:2 1a0:-1/2", "bounded", "'patterns', 'reductions': [], 'levels': [0, 0], 'scale': [1, 2], 'ranks': [0, 0]"),
    // Both states have free loops, but on different words.
    (VALID, "sum | 0 | 1 | 0a0 0b0:1/2 0b1 1a1:1/2 1b1", "bounded", "'patterns', 'reductions': [], 'levels': [1, 0], 'scale': [1, 1], 'ranks': [0, 0]"),
    ("states", RISES, "bounded", "'patterns', 'reductions': [], 'levels': [1, 0], 'scale': [1, 1], 'ranks': [0]"),
    ("levels", "sum | 0 | 0 | 0a1:2 1a0:2", "bounded", "'patterns', 'reductions': [], 'levels': [0, 1], 'scale': [1, 1], 'ranks': [0, 0]"),
    ("scale", DOUBLES, "bounded", "'patterns', 'reductions': [], 'levels': [0], 'scale': [-1], 'ranks': [0]"),
    ("scale", SWINGS, "bounded", "'patterns', 'reductions': [], 'levels': [0], 'scale': [1], 'ranks': [0]"),
    ("one-run", "sum | 0 | 0 | 0a0:2/3 0a1:2/3 1a0:2/3 1a1:2/3", "bounded", "'patterns', 'reductions': [], 'levels': [0, 0], 'scale': [1, 1], 'ranks': [0, 0]"),
    ("no-pattern", RISES, "bounded", "'patterns', 'reductions': [], 'levels': [1, 0], 'scale': [1, 1], 'ranks': [0, 0]"),
    // The word of the pattern is ab, and the crossing run is not free.
    ("no-pattern", "sum | 0 | 3 | 0a1 1b0 0a2:1/9 2b3:1/9 3a4 4b3", "bounded",
        "'patterns', 'reductions': [], 'levels': [2, 2, 1, 0, 0], 'scale': [1, 1, 1, 1, 1], 'ranks': [0, 0, 0, 0, 0]"),
    ("degree", RISES, "bounded", "'patterns', 'reductions': [], 'levels': [1, 0], 'scale': [1, 1], 'ranks': [0, 1]"),

    (VALID, CONVERGES, "bounded", "'blocks', 'reductions': [], 'blocks': [{'basis': [[[1, 1]]], 'rate': '1/2', ONE_STATE}, {'basis': [], 'rate': 1, ONE_STATE}]"),
    ("degree", RISES, "bounded", "'blocks', 'reductions': [], 'blocks': [{'basis': [[[1, 1]]], 'rate': 1, ONE_STATE}, {'basis': [], 'rate': 1, ONE_STATE}]"),
    ("blocks-rate", DOUBLES, "bounded", "'blocks', 'reductions': [], 'blocks': [{'basis': [], 'rate': 2, ONE_STATE}]"),
    ("blocks-rate", DOUBLES, "bounded", "'blocks', 'reductions': [], 'blocks': [{'basis': [], 'rate': -2, ONE_STATE}]"),
    ("blocks-end", RISES, "bounded", "'blocks', 'reductions': [], 'blocks': [{'basis': [[[1, 1]]], 'rate': 1, ONE_STATE}]"),
    ("ellipsoid-kept", STAYS, "bounded", "'blocks', 'reductions': [], 'blocks': [{'basis': [], 'rate': '1/2', ONE_STATE}]"),
    ("polytope-start", DOUBLES, "bounded", "'blocks', 'reductions': [], 'blocks': [{'basis': [], 'rate': 1, 'reductions': [], 'proof': 'polytope', 'vertices': []}]"),

    (VALID, RISES, "unbounded", "'chain', 'reductions': [], 'links': [['', 'a', 0, 1]], 'suffix': ''"),
    (VALID, DOUBLES, "unbounded", "'chain', 'reductions': [], 'links': [['a', 'aa', 0, 0]], 'suffix': 'a'"),
    ("non-negative", "sum | 0 1 | 0 1:-1 | 0a0:2 1a1:2", "unbounded", "'chain', 'reductions': [], 'links': [['', 'a', 0, 0]], 'suffix': ''"),
    ("cycles", STAYS, "unbounded", "'chain', 'reductions': [], 'links': [], 'suffix': ''"),
    ("chain-joined", RISES, "unbounded", "'chain', 'reductions': [], 'links': [['b', 'a', 0, 1]], 'suffix': ''"),
    ("chain-joined", RISES, "unbounded", "'chain', 'reductions': [], 'links': [['', 'a', 0, 1]], 'suffix': 'b'"),
    ("chain-loops", CONVERGES, "unbounded", "'chain', 'reductions': [], 'links': [['', 'a', 0, 1]], 'suffix': ''"),
    ("chain-loops", "sum | 0 | 1 | 0a0 0a1 1a1:1/2", "unbounded", "'chain', 'reductions': [], 'links': [['', 'a', 0, 1]], 'suffix': ''"),
    ("chain-crosses", "sum | 0 | 1 | 0a0 0b1 1a1", "unbounded", "'chain', 'reductions': [], 'links': [['', 'a', 0, 1]], 'suffix': ''"),
    ("degree", STAYS, "unbounded", "'chain', 'reductions': [], 'links': [['', 'a', 0, 0]], 'suffix': ''"),

    (VALID, FALLS, "unbounded", "'loops', 'reductions': [], 'loops': [['', 'a', [1], [-1, 1], 1]], 'suffix': ''"),
    ("loops-power", RISES, "unbounded", "'loops', 'reductions': [], 'loops': [['', 'a', [1], [-1, 1], 1000000000000000000]], 'suffix': ''"),
    ("loops-kept", DAMPED, "unbounded", "'loops', 'reductions': [], 'loops': [['', 'a', [1], [-1, 1], 1]], 'suffix': ''"),
    ("loops-value", STAYS, "unbounded", "'loops', 'reductions': [], 'loops': [['', 'a', [1], [-1, 1], 1]], 'suffix': ''"),
    // The values are n/2ⁿ⁻¹, whose repeated root is inside the circle.
    ("roots-mirrored", "sum | 0 | 1 | 0a0:1/2 0a1 1a1:1/2", "unbounded", "'loops', 'reductions': [], 'loops': [['', 'a', [1], [-1, 2], 1]], 'suffix': ''"),
];
