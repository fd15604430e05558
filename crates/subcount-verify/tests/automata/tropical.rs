//! The cases for min-plus and max-plus.

use super::{Case, VALID};

const COUNTS_A: &str = "min | 0 | 0 | 0a0:1";
const ALWAYS_0: &str = "min | 0 | 0 | 0a0:0";
/// The least of the number of b's and the length of any block of a's.
const NESTED: &str = "min | 0 1 3 | 1 2 3 | 0a0:0 0b0:0 0b1:0 1a1:1 1b2:0 2a2:0 2b2:0 3a3:0 3b3:1";
/// A costly step leads from the loop on a to the loop on b and back, but one run can do both.
const CAN_STAY: &str = "min | 0 | 0 1 | 0a0:0 0b0:0 0b1:1 1b1:0 1a0:1";

#[rustfmt::skip]
pub(crate) const CASES: &[Case] = &[
    (VALID, "min | 0 | 2 | 0b1:5 1a3:2 3b1:-3 1a2:9", "unbounded", "'negative-cycle', <b,ab,a>, 'run': [0, 1, 3, 1, 2]"),
    (VALID, "max | 0 | 0 | 0a0:1", "unbounded", "'negative-cycle', <,a,>, 'run': [0, 0]"),
    ("negative", ALWAYS_0, "unbounded", "'negative-cycle', <,a,>, 'run': [0, 0]"),
    ("negative", "max | 0 1 | 0 1 | 0a0:-1 1a1:0", "unbounded", "'negative-cycle', <,a,>, 'run': [0, 0]"),
    ("negative", "min | 0 | 2 | 0b1:-5 1a1:0 1b2:-5", "unbounded", "'negative-cycle', <b,a,b>, 'run': [0, 1, 1, 2]"),
    ("run", "min | 0 | 0 | 0a0:-1", "unbounded", "'negative-cycle', <,a,>, 'run': [0, 0, 0]"),
    ("run", ALWAYS_0, "unbounded", "'negative-cycle', <,b,>, 'run': [0, 0]"),
    ("run", "min | 0 | 0 | 0a1:0 1a1:-1", "unbounded", "'negative-cycle', <a,a,>, 'run': [0, 1, 1]"),
    ("run-accepts", "min | 0 | 1 | 0a0:-1 0b1:0", "unbounded", "'negative-cycle', <,a,>, 'run': [0, 0]"),
    ("run-accepts", "min | 0 | 1 | 0b1:0 1a1:-1", "unbounded", "'negative-cycle', <,a,>, 'run': [1, 1]"),
    ("run-loops", "min | 0 | 1 | 0a1:-1", "unbounded", "'negative-cycle', <,a,>, 'run': [0, 1]"),
    ("run-loops", "min | 0 | 1 | 0a1:0", "unbounded", "'no-free-cycle', <a,,>, 'run': [0, 1], 'levels': [0, 0], 'potential': [0, 0]"),

    (VALID, "min | 0 | 2 | 0a1:3 1a0:-3 1b2:-7 2b2:0", "bounded", "'all-free', 'levels': [1, 1, 0], 'potential': ['1/2', '7/2', 0]"),
    // What lies on no accepting run does not count.
    (VALID, "min | 0 1 | 0 2 | 0a0:0 1a1:-1 2a2:1", "bounded", "'all-free', 'levels': [0, 0, 0], 'potential': [0, 0, 0]"),
    ("all-free", COUNTS_A, "bounded", "'all-free', 'levels': [0], 'potential': [0]"),
    ("states", ALWAYS_0, "bounded", "'all-free', 'levels': [0, 0], 'potential': [0]"),
    ("states", ALWAYS_0, "bounded", "'all-free', 'levels': [0], 'potential': [0, 0]"),
    ("levels", "min | 0 | 0 | 0a1:1 1a0:1", "bounded", "'all-free', 'levels': [0, 1], 'potential': [0, 0]"),
    ("potential", "min | 0 | 0 | 0a1:1 1a0:-1", "unbounded", "'no-free-cycle', <,aa,>, 'run': [0, 1, 0], 'levels': [0, 0], 'potential': [0, 0]"),

    (VALID, "min | 0 | 0 | 0a1:0 1a2:0 0b2:0 2a0:1", "unbounded", "'no-free-cycle', <,ba,>, 'run': [0, 2, 0], 'levels': [0, 0, 0], 'potential': [0, 0, 0]"),
    ("no-free-cycle", ALWAYS_0, "unbounded", "'no-free-cycle', <,a,>, 'run': [0, 0], 'levels': [0], 'potential': [0]"),
    ("no-free-cycle", "min | 0 | 2 | 0a1:0 1a2:0 2a1:0", "unbounded", "'no-free-cycle', <aa,aa,>, 'run': [0, 1, 2, 1, 2], 'levels': [0, 0, 0], 'potential': [0, 0, 0]"),

    // The free loop on the state 2 leads to no acceptance on this suffix.
    (VALID, "min | 0 | 2 3 | 0b1:0 0b2:0 1a1:1 2a2:0 1b3:0", "unbounded", "'loop', <b,a,b>, 'run': [0, 1, 1, 3], 'levels': [0, 0, 0, 0], 'potential': [0, 0, 0, 0]"),
    ("loop", "min | 0 1 | 0 1 | 0a0:1 1a1:0", "unbounded", "'loop', <,a,>, 'run': [0, 0], 'levels': [0, 0], 'potential': [0, 0]"),
    // The free run comes round only on every second turn.
    ("loop", "min | 0 | 1 2 3 | 0b1:0 0b2:0 1a1:1 2a3:0 3a2:0", "unbounded", "'loop', <b,a,>, 'run': [0, 1, 1], 'levels': [0, 0, 0, 0], 'potential': [0, 0, 0, 0]"),

    (VALID, NESTED, "unbounded", "'family', 'family': [[['a'], 'b'], ['a']], 'levels': [0, 0, 0, 0], 'potential': [0, 0, 0, 0]"),
    ("family-costly", NESTED, "unbounded", "'family', 'family': [[['a'], 'b']], 'levels': [0, 0, 0, 0], 'potential': [0, 0, 0, 0]"),
    ("family-costly", NESTED, "unbounded", "'family', 'family': [['a'], 'b', ['a']], 'levels': [0, 0, 0, 0], 'potential': [0, 0, 0, 0]"),
    // The cheap run takes three costly steps, and then a free cycle of two.
    ("family-costly", "min | 0 | 0 3 4 | 0a0:1 0a1:1 1a2:1 2a3:1 3a4:0 4a3:0", "unbounded", "'family', 'family': [['a']], 'levels': [0, 0, 0, 0, 0], 'potential': [0, 0, 0, 0, 0]"),
    ("family-accepted", ALWAYS_0, "unbounded", "'family', 'family': [['b']], 'levels': [0], 'potential': [0]"),
    ("family-accepted", "min | 0 | 1 | 0a1:1 1a0:1", "unbounded", "'family', 'family': [['a']], 'levels': [0, 0], 'potential': [0, 0]"),

    (VALID, CAN_STAY, "bounded", "'costs', 'entries': [[null, [[0, 0]], [['a', 0], ['b', 0]]]], 'levels': [0, 0], 'potential': [0, 0]"),
    (VALID, "min | 0 | 1 | 0a0:0 0b1:1 1b1:0", "bounded", "'costs', 'entries': [[[0], [[0, 0]], [['b', 1], ['a', 0]]], [[1], [[1, 1]], [['b', 1]]]], 'levels': [0, 0], 'potential': [0, 0]"),
    ("costs-start", COUNTS_A, "bounded", "'costs', 'entries': [], 'levels': [0], 'potential': [0]"),
    ("costs-start", "min | 0 | 0 1 | 0a0:1 0b1:0 1a1:0 1b1:0", "bounded", "'costs', 'entries': [[null, [[1, 0]], [['a', 0], ['b', 0]]]], 'levels': [0, 0], 'potential': [0, 0]"),
    ("costs-final", COUNTS_A, "bounded", "'costs', 'entries': [[[0], [], [['a', 0]]]], 'levels': [0], 'potential': [0]"),
    ("costs-final", COUNTS_A, "bounded", "'costs', 'entries': [[null, [], [['a', 0], ['b', 0]]]], 'levels': [0], 'potential': [0]"),
    ("costs-next", ALWAYS_0, "bounded", "'costs', 'entries': [[[0], [[0, 0]], [['a', 0], ['a', 1]]]], 'levels': [0], 'potential': [0]"),
    ("costs-true", COUNTS_A, "bounded", "'costs', 'entries': [[[0], [[0, 0]], [['a', 0]]]], 'levels': [0], 'potential': [0]"),
    ("costs-true", COUNTS_A, "bounded", "'costs', 'entries': [[[0], [[0, 18446744073709551615]], [['a', 0]]]], 'levels': [0], 'potential': [0]"),
    ("costs-closed", COUNTS_A, "bounded", "'costs', 'entries': [[[0], [[0, 0]], []]], 'levels': [0], 'potential': [0]"),
    ("costs-closed", COUNTS_A, "bounded", "'costs', 'entries': [[null, [[0, 0]], []]], 'levels': [0], 'potential': [0]"),

    (VALID, "min | 0 | 0 | 0a0:0 0b0:0", "bounded", "'antichain', 'members': [[[0, 0], [[0, 0]], [[0, 0]]]], 'levels': [0], 'potential': [0]"),
    (VALID, "min | 0 | 0 | 0a1:0 1a0:0", "bounded", "'antichain', 'levels': [0, 0], 'potential': [0, 0], 'members': [
        [[0, 1], [[0, 1], [1, 0]], [[0, 1], [1, 0]]], [[1, 0], [[0, 1], [1, 0]], [[0, 1], [1, 0]]],
        [[0, 0], [[0, 0], [1, 1]], [[0, 0], [1, 1]]], [[1, 1], [[0, 0], [1, 1]], [[0, 0], [1, 1]]]]"),
    ("useful", ALWAYS_0, "bounded", "'antichain', 'members': [[[0, 0], [[0, 0]], [[0, 9]]]], 'levels': [0], 'potential': [0]"),
    ("antichain-letters", COUNTS_A, "bounded", "'antichain', 'members': [], 'levels': [0], 'potential': [0]"),
    ("antichain-letters", COUNTS_A, "bounded", "'antichain', 'members': [[[0, 0], [[0, 0]], [[0, 0]]]], 'levels': [0], 'potential': [0]"),
    ("antichain-cheap", COUNTS_A, "bounded", "'antichain', 'members': [[[0, 0], [], []]], 'levels': [0], 'potential': [0]"),
    ("antichain-loops", COUNTS_A, "bounded", "'antichain', 'members': [[[0, 0], [], [[0, 0]]]], 'levels': [0], 'potential': [0]"),
    ("antichain-products", "min | 0 | 0 | 0a1:1 1a0:1", "bounded", "'antichain', 'levels': [0, 0], 'potential': [0, 0], 'members': [
        [[0, 1], [], [[0, 1], [1, 0]]], [[1, 0], [], [[0, 1], [1, 0]]]]"),
];
