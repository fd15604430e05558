//! Certificates of ranges and of growth: honest ones, and for each rule a forgery.

use subcount_core::{CountingFunction, Domain, Error, Limits, Source, json};
use subcount_verify::Rejection;
use subcount_verify::automaton::{MeasureCertificate, verify_function_range, verify_measure};

use super::degrees::{CONVERGES, DAMPED, DOUBLES, FALLS, RISES, STAYS, SWINGS};
use super::{VALID, automaton, expanded, file, kept};

/// The rule that rejects it, or `VALID`; an automaton, or a function in square brackets; and the members.
type Case = (&'static str, &'static str, &'static str);

/// n(n − 1)/2.
const QUADRATIC: &str = "sum | 0 | 2 | 0a0 0a1 1a1 1a2 2a2";
const COUNTS_A: &str = "sum | 0 | 1 | 0a0 0b0 0a1 1a1 1b1";
/// These have the value 2 + n on aⁿ.
const MIN_LENGTH: &str = "min | 0 | 0 | 0a0";
const MAX_LENGTH: &str = "max | 0 | 0 | 0a0";
/// The least of 2 + n and 2.
const LEVELS_OFF: &str = "min | 0 1 | 0 1 | 0a0 1a1:0";
const TWO_RUNS: &str = "boolean | 0 1 | 0 1 | 0a0 0b0 1a1 1b1";

#[rustfmt::skip]
pub(crate) const CASES: &[Case] = &[
    (VALID, QUADRATIC, "'growth', 'lower': {'rate': 1, 'degree': 2, 'proof': 'chain', 'reductions': [], 'links': [['', 'a', 0, 1], ['', 'a', 1, 2]], 'suffix': ''},
        'upper': {'rate': 1, 'degree': 2, 'proof': 'patterns', 'reductions': [], 'levels': [2, 1, 0], 'scale': [1, 1, 1], 'ranks': [0, 1, 2]}"),
    (VALID, SWINGS, "'growth', 'lower': {'rate': 2, 'degree': 0, 'proof': 'loops', 'reductions': [], 'loops': [['', 'a', [1], [1, 1], 0]], 'suffix': ''},
        'upper': {'rate': 2, 'degree': 0, ONE_STATE}"),
    ("ranks", QUADRATIC, "'growth', 'upper': {'rate': 1, 'degree': 1, 'proof': 'patterns', 'reductions': [], 'levels': [2, 1, 0], 'scale': [1, 1, 1], 'ranks': [0, 1, 0]}"),
    ("chain-joined", RISES, "'growth', 'lower': {'rate': 1, 'degree': 2, 'proof': 'chain', 'reductions': [], 'links': [['', 'a', 0, 1], ['', 'a', 0, 1]], 'suffix': ''}"),
    ("cycles", DAMPED, "'growth', 'lower': {'rate': 7, 'degree': 0, 'proof': 'loops', 'reductions': [], 'loops': [['', '', [1], [-1, 1], 0]], 'suffix': ''}"),
    ("ellipsoid-kept", DOUBLES, "'growth', 'upper': {'rate': '1.999999', 'degree': 0, ONE_STATE}"),
    ("rate", DAMPED, "'growth', 'upper': {'rate': '1/2', 'degree': 0, ONE_STATE}"),
    ("degree", DAMPED, "'growth', 'lower': {'rate': 5, 'degree': 0, ONE_STATE}"),
    ("degree", DOUBLES, "'growth', 'upper': {'rate': 1, 'degree': 9, 'proof': 'chain', 'reductions': [], 'links': [['', 'a', 0, 0]], 'suffix': ''}"),
    ("semiring", MIN_LENGTH, "'growth'"),

    (VALID, "[ab] - [ba]", "'function-range', 'max': {'verdict': 'bounded', 'word': 'ab', 'value': 1, 'bound': 1, 'proof': 'potentials',
        'nodes': [[0, {'a': 1, 'b': 2}], [0, {'a': 1, 'b': 3}], [0, {'a': 4, 'b': 2}], [1, {'a': 1, 'b': 3}], [-1, {'a': 4, 'b': 2}]]}"),
    (VALID, "[a] + 0[b]", "'function-range', 'min': {'verdict': 'bounded', 'word': '', 'value': 0, 'bound': 0, 'proof': 'potentials', 'nodes': [[0, {'a': 0, 'b': 0}]]},
        'max': {'verdict': 'unbounded', 'proof': 'slope', <,a,>}, 'max_rate': {'value': 1, <,a,>, 'nodes': [[0, {'a': 0, 'b': 0}]]}"),
    (VALID, COUNTS_A, "'range', 'max': {'verdict': 'unbounded', 'proof': 'slope', 'reductions': [], <,ab,>}"),
    ("value", "[ab]", "'function-range', 'max': {'verdict': 'unknown', 'word': 'ab', 'value': 2}"),
    ("slope-positive", "[a] + 0[b]", "'function-range', 'min': {'verdict': 'unbounded', 'proof': 'slope', <,a,>}"),
    ("rate-attained", "[a] + 0[b]", "'function-range', 'max_rate': {'value': 2, <,a,>, 'nodes': [[0, {'a': 0, 'b': 0}]]}"),
    ("rate-attained", "[a] + 0[b]", "'function-range', 'max_rate': {'value': 2, <,,>, 'nodes': [[0, {'a': 0, 'b': 0}]]}"),
    ("potential-step", "[a] + 0[b]", "'function-range', 'max_rate': {'value': '1/2', <,ab,>, 'nodes': [[0, {'a': 0, 'b': 0}]]}"),
    ("potential-start", "0[ab]", "'function-range', 'max': {'verdict': 'bounded', 'word': '', 'value': 0, 'bound': -1, 'proof': 'potentials', 'nodes': [[-1, {'a': 0, 'b': 0}]]}"),
    ("potential-bound", "-[a] - [b]", "'function-range', 'max': {'verdict': 'bounded', 'word': 'a', 'value': -1, 'bound': -1, 'proof': 'potentials',
        'nodes': [[0, {'a': 1, 'b': 1}], [-1, {'a': 1, 'b': 1}]]}"),
    ("potential-bound", "[a] - [aa] - [ba]", "'function-range', 'max': {'verdict': 'bounded', 'word': '', 'value': 0, 'bound': 0, 'proof': 'potentials',
        'nodes': [[0, {'a': 1, 'b': 1}], [1, {'a': 1, 'b': 1}]]}"),

    (VALID, MIN_LENGTH, "'range', 'min': {'verdict': 'bounded', 'word': '', 'value': 2, 'bound': 2, 'proof': 'runs', 'potential': [-1]},
        'max': {'verdict': 'unbounded', 'proof': 'no-free-cycle', <,a,>, 'run': [0, 0], 'levels': [0], 'potential': [0]}"),
    (VALID, MAX_LENGTH, "'range', 'max': {'verdict': 'unbounded', 'proof': 'negative-cycle', <,a,>, 'run': [0, 0]},
        'min': {'verdict': 'bounded', 'word': '', 'value': 2, 'bound': 2, 'proof': 'costs', 'entries': [[[0], [[0, -1]], [['a', 0]]]]}"),
    (VALID, LEVELS_OFF, "'range', 'max': {'verdict': 'bounded', 'word': 'aa', 'value': 2, 'bound': 2, 'proof': 'costs', 'entries': [[[0, 1], [[1, 1]], [['a', 0]]]]}"),
    (VALID, "min | 0 | 0 | 0a0 0b0:-1", "'range', 'max': {'verdict': 'unbounded', 'proof': 'rising', <,a,>, 'run': [0, 0]}"),
    ("value", MIN_LENGTH, "'range', 'max': {'verdict': 'unknown', 'word': 'b', 'value': 0}"),
    ("value", LEVELS_OFF, "'range', 'max': {'verdict': 'unknown', 'word': 'a', 'value': 3}"),
    ("runs-start", "max | 0 | 0 | 0a0:0", "'range', 'max': {'verdict': 'bounded', 'word': '', 'value': 2, 'bound': 1, 'proof': 'runs', 'potential': [0]}"),
    ("runs-step", MAX_LENGTH, "'range', 'max': {'verdict': 'bounded', 'word': '', 'value': 2, 'bound': 2, 'proof': 'runs', 'potential': [1]}"),
    ("runs-final", MIN_LENGTH, "'range', 'min': {'verdict': 'bounded', 'word': '', 'value': 2, 'bound': 3, 'proof': 'runs', 'potential': [-1]}"),
    ("costs-bound", LEVELS_OFF, "'range', 'max': {'verdict': 'bounded', 'word': '', 'value': 2, 'bound': 1, 'proof': 'costs', 'entries': [[[0, 1], [[1, 1]], [['a', 0]]]]}"),
    ("costs-start", LEVELS_OFF, "'range', 'max': {'verdict': 'bounded', 'word': '', 'value': 2, 'bound': 1, 'proof': 'costs', 'entries': [[[0, 1], [[1, 0]], [['a', 0]]]]}"),
    ("semiring", MAX_LENGTH, "'range', 'min': {'verdict': 'unbounded', 'proof': 'negative-cycle', <,a,>, 'run': [0, 0]}"),
    ("rising", LEVELS_OFF, "'range', 'max': {'verdict': 'unbounded', 'proof': 'rising', <,a,>, 'run': [0, 0]}"),
    // State 1 stays cheap, and accepts only after a further cycle.
    ("rising", "min | 0 1 2 | 0 2 | 0a0 1a1:0 1a2", "'range', 'max': {'verdict': 'unbounded', 'proof': 'rising', <,a,>, 'run': [0, 0]}"),

    (VALID, TWO_RUNS, "'range', 'max': {'verdict': 'bounded', 'word': 'a', 'value': 1, 'bound': 1, 'proof': 'boolean'},
        'min': {'verdict': 'bounded', 'word': '', 'value': 1, 'bound': 1, TABLE, 'entries': [[[[0, 1]], [['a', [[0, 1]]], ['b', [[0, 1]]]]]]}"),
    ("boolean", TWO_RUNS, "'range', 'max': {'verdict': 'bounded', 'word': 'a', 'value': 1, 'bound': 0, 'proof': 'boolean'}"),
    ("boolean", "boolean | 0 | 0 | 0a0", "'range', 'min': {'verdict': 'bounded', 'word': 'a', 'value': 1, 'bound': 1, 'proof': 'boolean'}"),
    ("boolean", TWO_RUNS, "'range', 'min': {'verdict': 'bounded', 'word': '', 'value': 1, 'bound': 2, TABLE, 'entries': [[[[0, 1], [1, 1]], [['a', [[0, 1]]], ['b', [[0, 1]]]]]]}"),

    (VALID, CONVERGES, "'range', 'max': {'verdict': 'bounded', 'word': 'a', 'value': 1, 'bound': 2, 'proof': 'table', 'reductions': [], 'start': [], 'entries': [],
        'norm': {'proof': 'dominating', 'vertices': [[[[0, 2], [1, 1]], [['a', [[0, 1]]]]]]}}"),
    (VALID, DAMPED, "'range', 'min': {'verdict': 'bounded', 'word': 'a', 'value': '-1/2', 'bound': '-1/2', TABLE, 'entries': [[[[0, 1]], []]],
        'norm': {'proof': 'polytope', 'vertices': [[[[0, 1]], [['a', [[0, '-1/2']]]]]]}}"),
    (VALID, DAMPED, "'range', 'max': {'verdict': 'bounded', 'word': '', 'value': 1, 'bound': 1, TABLE, 'entries': [[[[0, 1]], []]], 'norm': {ONE_STATE, 'factor': 1}}"),
    (VALID, DOUBLES, "'range', 'domain': {'next': [{'a': 0}], 'accepting': [0]},
        'min': {'verdict': 'bounded', 'word': '', 'value': 1, 'bound': 1, TABLE, 'entries': [[[[0, 1]], [['a', [[0, 1]]]]]]}"),
    // Outside that domain, b has the value 0.
    ("table-rest", DOUBLES, "'range', 'min': {'verdict': 'bounded', 'word': '', 'value': 1, 'bound': 1, TABLE, 'entries': [[[[0, 1]], [['a', [[0, 1]]]]]]}"),
    ("table-rest", DOUBLES, "'range', 'max': {'verdict': 'bounded', 'word': '', 'value': 1, 'bound': 1, TABLE, 'entries': [[[[0, 1]], [['a', [[0, 2]]]]]]}"),
    ("table-rest", SWINGS, "'range', 'max': {'verdict': 'bounded', 'word': '', 'value': 1, 'bound': 1, TABLE, 'entries': [[[[0, 1]], []]]}"),
    ("table-rest", DAMPED, "'range', 'min': {'verdict': 'bounded', 'word': '', 'value': 1, 'bound': '-1/3', TABLE, 'entries': [[[[0, 1]], []]], 'norm': {ONE_STATE, 'factor': 1}}"),
    ("table-value", STAYS, "'range', 'max': {'verdict': 'bounded', 'word': 'b', 'value': 0, 'bound': '1/2', TABLE, 'entries': [[[[0, 1]], [['a', [[0, 1]]]]]]}"),
    ("table-weights", SWINGS, "'range', 'max': {'verdict': 'bounded', 'word': '', 'value': 1, 'bound': 1, TABLE, 'entries': [[[[0, 1]], [['a', [[0, -2]]]]]]}"),
    ("table-weights", STAYS, "'range', 'max': {'verdict': 'bounded', 'word': '', 'value': 1, 'bound': 1, TABLE, 'entries': []}"),
    ("norm-start", DAMPED, "'range', 'min': {'verdict': 'bounded', 'word': '', 'value': 1, 'bound': 0, TABLE, 'entries': [[[[0, 1]], []]], 'norm': {ONE_STATE, 'factor': 0}}"),
    ("norm-start", DAMPED, "'range', 'min': {'verdict': 'bounded', 'word': '', 'value': 1, 'bound': 0, TABLE, 'entries': [[[[0, 1]], []]], 'norm': {'proof': 'polytope', 'vertices': [[[], []]]}}"),
    ("norm-start", DAMPED, "'range', 'min': {'verdict': 'bounded', 'word': '', 'value': 1, 'bound': 0, TABLE, 'entries': [[[[0, 1]], []]], 'norm': {'proof': 'dominating', 'vertices': [[[], []]]}}"),
    // Its only word is ab, and that of the reversal is ba.
    ("same-words", "sum | 0 | 2 | 0a1 1b2", "'range', 'domain': {'next': [{'a': 1}, {'b': 1}], 'accepting': [1]}, 'max': {'verdict': 'bounded', 'word': 'a', 'value': 0, 'bound': 0,
        'proof': 'table', 'reductions': [{'step': 'reverse'}], 'start': [[0, 1]], 'entries': [[[[2, 1]], []]]}"),

    (VALID, RISES, "'range', 'max': {'verdict': 'unbounded', 'proof': 'chain', 'reductions': [], 'links': [['', 'a', 0, 1]], 'suffix': ''}"),
    (VALID, SWINGS, "'range', 'min': {'verdict': 'unbounded', 'proof': 'growth', 'reductions': [], <,a,>, 'recurrence': [2, 1]},
        'max': {'verdict': 'unbounded', 'proof': 'growth', 'reductions': [], <,a,>, 'recurrence': [-2, -1]}"),
    // 3ⁿ − 9·2ⁿ is negative at first.
    (VALID, "sum | 0 1:-9 | 0 1 | 0a0:3 1a1:2", "'range', 'max': {'verdict': 'unbounded', 'proof': 'growth', 'reductions': [], <,a,>, 'recurrence': [6, -5, 1]}"),
    ("pole", "sum | 0 1:-9 | 0 1 | 0a0:3 1a1:2", "'range', 'min': {'verdict': 'unbounded', 'proof': 'growth', 'reductions': [], <,a,>, 'recurrence': [6, -5, 1]}"),
    ("pole", FALLS, "'range', 'max': {'verdict': 'unbounded', 'proof': 'growth', 'reductions': [], <,a,>, 'recurrence': [1, -2, 1], 'repeated': [-1, 1]}"),
    ("non-negative", RISES, "'range', 'min': {'verdict': 'unbounded', 'proof': 'chain', 'reductions': [], 'links': [['', 'a', 0, 1]], 'suffix': ''}"),
];

fn read(members: &str) -> Result<MeasureCertificate, Error> {
    let members = expanded(&members.replace(
        "TABLE",
        "'proof': 'table', 'reductions': [], 'start': [[0, 1]]",
    ));
    let head = r#""format": "subcount-measure-certificate", "version": 1, "alphabet": ["a", "b"]"#;
    let text = format!("{{{head}, \"measure\": {members}}}");
    MeasureCertificate::read(&Source::new("the proof", text), &Limits::default())
}

#[test]
fn each_measure_meets_the_rule_that_it_should() {
    let (limits, mut wrong) = (Limits::default(), Vec::new());
    for &(expected, text, members) in CASES {
        let certificate = read(members).unwrap_or_else(|error| panic!("{members}: {error}"));
        let again =
            MeasureCertificate::read(&Source::new("the copy", certificate.to_json()), &limits)
                .unwrap();
        assert_eq!(again.to_json(), certificate.to_json());
        let (outcome, subject) = if text.contains('[') {
            let function: CountingFunction = format!("alphabet: ab\n{text}").parse().unwrap();
            let alphabet = function.alphabet();
            let members = [
                ("alphabet", json::alphabet(alphabet)),
                ("terms", json::terms(alphabet, function.terms())),
            ];
            (
                verify_function_range(&certificate, &function, &Domain::monoid(alphabet), &limits),
                json::object(members),
            )
        } else {
            (
                verify_measure(&certificate, automaton(text), certificate.domain(), &limits),
                file(&automaton(text)),
            )
        };
        let found = match outcome.unwrap() {
            Ok(()) => VALID,
            Err(Rejection::AutomatonRule { rule, .. }) => rule,
            Err(other) => panic!("{members}: {other}"),
        };
        kept::keep(&certificate.to_json(), &subject, expected);
        if found != expected {
            wrong.push(format!("{found}, not {expected}: {text}; {members}"));
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn a_range_on_a_domain_proves_nothing_on_another() {
    let members = "'range', 'domain': {'next': [{'a': 0}], 'accepting': [0]}";
    let all_words = Domain::monoid(&"ab".parse().unwrap());
    let outcome = verify_measure(
        &read(members).unwrap(),
        automaton(STAYS),
        &all_words,
        &Limits::default(),
    );
    assert!(matches!(
        outcome.unwrap(),
        Err(Rejection::OtherDomain { .. })
    ));
}

#[test]
fn a_proof_in_the_wrong_place_is_unreadable() {
    for (members, cause) in [
        ("'size'", "the measure is"),
        (
            "'growth', 'upper': {'rate': 1, 'degree': 0, 'proof': 'boolean'}",
            "a proof over ℚ",
        ),
        (
            "'range', 'max': {'verdict': 'unbounded', ONE_STATE}",
            "no such proof",
        ),
        (
            "'function-range', 'max': {'verdict': 'bounded', 'word': '', 'value': 0, 'bound': 0, 'proof': 'boolean'}",
            "no such proof",
        ),
        (
            "'growth', 'upper': {'rate': 1, 'degree': 0, 'proof': 'blocks', 'reductions': [], 'blocks': [{'basis': [], 'rate': 1, 'reductions': [], 'proof': 'blocks'}]}",
            "the proof here is",
        ),
    ] {
        let error = read(members).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}
