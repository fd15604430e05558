//! For each rule, a forged certificate that passes every other rule.

mod kept;

use subcount_core::{
    Alphabet, CountingFunction, Domain, Error, Limit, Limits, Result, Source, json,
};
use subcount_verify::{Certificate, Rejection, verify};

const AB: &str = r#""alphabet": ["a", "b"]"#;
const GROUP: &str = r#""alphabet": ["a", "A", "b", "B"], "domain": "group""#;
const NO_AA: &str = r#""alphabet": ["a", "b"],
    "domain": {"description": "the words without aa", "next": [{"a": 1, "b": 0}, {"b": 0}], "accepting": [0, 1]}"#;
const NO_BA: &str = r#""alphabet": ["a", "b"],
    "domain": {"description": "the words without ba", "next": [{"a": 0, "b": 1}, {"b": 1}], "accepting": [0, 1]}"#;
const SWAP: &str = r#""verdict": "bounded", "starts": [["b", "-1"]], "ends": [["b", "1"]]"#;

fn read(setting: &str, proof: &str) -> Result<Certificate> {
    let text = format!(r#"{{"format": "subcount-certificate", "version": 1, {setting}, {proof}}}"#);
    Certificate::read(&Source::new("the certificate", text), &Limits::default())
}

fn monoid(letters: &str) -> Domain {
    Domain::monoid(&letters.parse().unwrap())
}

fn group() -> Domain {
    Domain::group(&"ab".parse().unwrap(), &Limits::default()).unwrap()
}

fn without(subword: &str) -> Domain {
    let alphabet: Alphabet = "ab".parse().unwrap();
    Domain::monoid(&alphabet)
        .forbidding(&[alphabet.word(subword).unwrap()], &Limits::default())
        .unwrap()
}

fn function(text: &str, domain: &Domain) -> CountingFunction {
    format!("alphabet: {}\n{text}", domain.alphabet())
        .parse()
        .unwrap()
}

/// The outcome, which must be the same after the certificate is written and read again.
fn judge(text: &str, domain: &Domain, setting: &str, proof: &str) -> Result<(), Rejection> {
    let (f, limits, first) = (
        function(text, domain),
        Limits::default(),
        read(setting, proof).unwrap(),
    );
    let again = Certificate::read(&Source::new("the copy", first.to_json()), &limits).unwrap();
    let outcome = verify(&first, &f, domain, &limits).unwrap();
    assert_eq!(verify(&again, &f, domain, &limits).unwrap(), outcome);
    let subject = json::object([
        ("alphabet", json::alphabet(domain.alphabet())),
        ("domain", json::domain(domain)),
        ("terms", json::terms(domain.alphabet(), f.terms())),
    ]);
    kept::keep(&first.to_json(), &subject, rule(&outcome));
    outcome
}

fn rule(outcome: &Result<(), Rejection>) -> &'static str {
    match outcome {
        Ok(()) => "valid",
        Err(Rejection::OtherAlphabet { .. }) => "alphabet",
        Err(Rejection::OtherDomain { .. }) => "domain",
        Err(Rejection::ZeroSlope | Rejection::WrongSlope { .. }) => "slope",
        Err(Rejection::OutsideDomain { .. }) => "in-domain",
        Err(Rejection::WrongSum { .. }) => "sum",
        Err(Rejection::NoStart) => "start",
        Err(Rejection::MissingStep { .. }) => "step",
        Err(Rejection::RisingLevel { .. }) => "level",
        Err(Rejection::WrongPotential { .. }) => "potential",
        Err(other) => panic!("the manual has no rule for {other:?}"),
    }
}

fn witness([prefix, cycle, suffix]: [&str; 3], slope: &str) -> String {
    format!(
        r#""verdict": "unbounded",
        "witness": {{"prefix": "{prefix}", "cycle": "{cycle}", "suffix": "{suffix}", "slope": "{slope}"}}"#
    )
}

fn potentials(nodes: &str) -> String {
    format!(r#""verdict": "bounded", "potentials": [{nodes}]"#)
}

macro_rules! assert_rejected {
    ($outcome:expr, $rule:pat) => {
        let outcome = $outcome;
        assert!(matches!(outcome, Err($rule)), "{outcome:?}");
    };
}

#[test]
fn the_alphabet_must_have_the_same_letters_in_any_order() {
    assert_eq!(judge("[ab] - [ba]", &monoid("ab"), AB, SWAP), Ok(()));
    assert_eq!(judge("[ab] - [ba]", &monoid("ba"), AB, SWAP), Ok(()));
    let proof = witness(["", "a", ""], "1");
    for letters in ["abc", "a", "ac"] {
        assert_rejected!(
            judge("[a]", &monoid(letters), AB, &proof),
            Rejection::OtherAlphabet { .. }
        );
    }
}

#[test]
fn the_domain_must_have_the_same_words() {
    let proof = witness(["", "b", ""], "1");
    assert_eq!(judge("[b]", &without("aa"), NO_AA, &proof), Ok(()));
    for (domain, setting) in [
        (without("aa"), AB),
        (monoid("ab"), NO_AA),
        (without("aaa"), NO_AA),
    ] {
        assert_rejected!(
            judge("[b]", &domain, setting, &proof),
            Rejection::OtherDomain { .. }
        );
    }
}

#[test]
fn a_group_may_list_its_letters_in_any_order() {
    let tests = r#""verdict": "bounded", "starts": [], "ends": [["a", "1"]]"#;
    let text = "[a] - [aa] - [ab] - [aB]";
    for letters in [r#""A", "a", "B", "b""#, r#""b", "a", "A", "B""#] {
        let setting = format!(r#""alphabet": [{letters}], "domain": "group""#);
        assert_eq!(judge(text, &group(), &setting, tests), Ok(()));
        let rising = witness(["", "aB", ""], "1");
        assert_eq!(judge("[a]", &group(), &setting, &rising), Ok(()));
        assert_rejected!(
            judge("[A]", &group(), &setting, &rising),
            Rejection::WrongSlope { .. }
        );
    }
    for letters in [r#""a", "b""#, r#""a", "A", "b""#, r#""a", "a^-1""#] {
        let setting = format!(r#""alphabet": [{letters}], "domain": "group""#);
        let message = read(&setting, tests).unwrap_err().to_string();
        assert!(message.contains("and its inverse"), "{message}");
    }
}

#[test]
fn a_domain_needs_no_description_and_its_name_may_have_escapes() {
    let proof = witness(["", "b", ""], "1");
    let bare = NO_AA.replace(r#""description": "the words without aa","#, "");
    assert_eq!(judge("[b]", &without("aa"), &bare, &proof), Ok(()));
    let escaped = GROUP.replace("group", r"\u0067roup");
    assert_eq!(judge("[b]", &group(), &escaped, &proof), Ok(()));
}

#[test]
fn a_member_that_the_proof_does_not_use_may_be_given_twice() {
    let proof = witness(["", "b", ""], "1") + r#", "potentials": 1, "potentials": 2"#;
    assert_eq!(judge("[b]", &monoid("ab"), AB, &proof), Ok(()));
}

#[test]
fn a_level_is_below_2_to_the_64() {
    let falling = |top: u128| {
        let below = top - 1;
        potentials(&format!(
            r#"[{top}, "0", {{"a": 0, "b": 1}}], [{below}, "7", {{"b": 1}}]"#
        ))
    };
    let highest = falling((1 << 64) - 1);
    assert_eq!(judge("[ab]", &without("ba"), NO_BA, &highest), Ok(()));
    let message = read(NO_BA, &falling(1 << 64)).unwrap_err().to_string();
    assert!(message.contains("below 2^64"), "{message}");
}

#[test]
fn a_slope_of_zero_proves_nothing() {
    for cycle in ["ab", ""] {
        assert_rejected!(
            judge(
                "[ab] - [ba]",
                &monoid("ab"),
                AB,
                &witness(["", cycle, ""], "0")
            ),
            Rejection::ZeroSlope
        );
    }
}

#[test]
fn the_slope_must_be_the_value_on_the_cyclic_word() {
    assert_eq!(
        judge("[aaa]", &monoid("ab"), AB, &witness(["", "a", ""], "1")),
        Ok(())
    );
    for (text, cycle) in [("[ab] - [ba]", "ab"), ("2[ab]", "ab"), ("[]", "")] {
        assert_rejected!(
            judge(text, &monoid("ab"), AB, &witness(["", cycle, ""], "1")),
            Rejection::WrongSlope { .. }
        );
    }
}

#[test]
fn every_repetition_must_stay_in_the_domain() {
    assert_eq!(
        judge(
            "[a]",
            &without("aa"),
            NO_AA,
            &witness(["b", "ab", "a"], "1")
        ),
        Ok(())
    );
    for (words, first) in [
        (["a", "ba", "a"], 0),
        (["a", "ab", ""], 1),
        (["", "ba", "a"], 1),
        (["", "a", ""], 2),
    ] {
        let outcome = judge("[a]", &without("aa"), NO_AA, &witness(words, "1"));
        assert!(
            matches!(outcome, Err(Rejection::OutsideDomain { repetitions, .. }) if repetitions == first)
        );
    }
    assert_rejected!(
        judge("[a]", &group(), GROUP, &witness(["", "abA", ""], "1")),
        Rejection::OutsideDomain { .. }
    );
}

#[test]
fn the_tests_must_add_up_to_the_function() {
    for text in ["[ba] - [ab]", "[ab]", "[ab] - [ba] + 1e-40[abab]"] {
        assert_rejected!(
            judge(text, &monoid("ab"), AB, SWAP),
            Rejection::WrongSum { .. }
        );
    }
    let certificate = read(AB, SWAP).unwrap();
    let (starts, ends) = certificate.tests().unwrap();
    assert!(
        starts[0].1.is_negative() && !ends[0].1.is_negative() && certificate.witness().is_none()
    );
}

#[test]
fn only_a_free_group_drops_the_words_that_are_not_reduced() {
    let proof = r#""verdict": "bounded", "starts": [], "ends": [["a", "1"]]"#;
    let (text, letters) = (
        "[a] - [aa] - [ab] - [aB]",
        r#""alphabet": ["a", "A", "b", "B"]"#,
    );
    assert_eq!(judge(text, &group(), GROUP, proof), Ok(()));
    assert_rejected!(
        judge(text, &monoid("aAbB"), letters, proof),
        Rejection::WrongSum { .. }
    );
    assert_rejected!(
        judge("[a] - [aa] - [ab]", &group(), GROUP, proof),
        Rejection::WrongSum { .. }
    );
}

#[test]
fn potentials_need_a_first_node_unless_the_domain_is_empty() {
    assert_rejected!(
        judge("[a]", &monoid("ab"), AB, &potentials("")),
        Rejection::NoStart
    );
    let nothing = r#""alphabet": ["a", "b"], "domain": {"description": "no words", "next": [], "accepting": []}"#;
    assert_eq!(judge("[a]", &without(""), nothing, &potentials("")), Ok(()));
}

#[test]
fn potentials_must_follow_every_letter_that_the_domain_allows() {
    for nodes in [r#"[0, "0", {"b": 0}]"#, r#"[0, "0", {"a": 1, "b": 0}]"#] {
        assert_rejected!(
            judge("[a]", &monoid("ab"), AB, &potentials(nodes)),
            Rejection::MissingStep { .. }
        );
    }
}

#[test]
fn the_level_may_fall_but_never_rise() {
    let falling = potentials(r#"[1, "0", {"a": 0, "b": 1}], [0, "7", {"b": 1}]"#);
    assert_eq!(judge("[ab]", &without("ba"), NO_BA, &falling), Ok(()));
    let seesaw = potentials(r#"[1, "0", {"a": 1, "b": 1}], [0, "0", {"a": 0, "b": 0}]"#);
    assert_rejected!(
        judge("[a]", &monoid("ab"), AB, &seesaw),
        Rejection::RisingLevel { .. }
    );
}

#[test]
fn within_a_level_the_potential_must_follow_the_function() {
    let nodes =
        r#"[1, "0", {"a": 1, "b": 2}], [0, "2", {"a": 1, "b": 2}], [0, "3", {"a": 1, "b": 2}]"#;
    assert_eq!(
        judge("[ab] - [ba]", &monoid("ab"), AB, &potentials(nodes)),
        Ok(())
    );
    for text in ["[ab]", "[ab] - [ba] + [abbab]"] {
        assert_rejected!(
            judge(text, &monoid("ab"), AB, &potentials(nodes)),
            Rejection::WrongPotential { .. }
        );
    }
}

#[test]
fn a_limit_is_no_verdict_on_the_certificate() {
    // The test writes out 2·41 letters, of which eight times the function's size of 3 are free.
    let domain = monoid("ab");
    let certificate = read(
        AB,
        r#""verdict": "bounded", "starts": [["a^{40}", "1"]], "ends": []"#,
    )
    .unwrap();
    let within = |letters| {
        verify(
            &certificate,
            &function("[ab]", &domain),
            &domain,
            &Limits::default().with(Limit::Letters, letters),
        )
    };
    assert!(matches!(within(58), Ok(Err(Rejection::WrongSum { .. }))));
    assert!(matches!(within(57), Err(Error::Limit { .. })));
}

#[test]
fn a_file_of_another_shape_is_unreadable() {
    for (proof, cause) in [
        (r#""verdict": "perhaps""#, "the verdict is"),
        (r#""verdict": "bounded", "starts": []"#, "no \"ends\""),
        (
            r#""verdict": "bounded", "starts": [], "potentials": []"#,
            "not both",
        ),
        (
            r#""verdict": "bounded", "ends": [], "potentials": []"#,
            "not both",
        ),
        (
            r#""verdict": "bounded", "starts": [["c", "1"]], "ends": []"#,
            "not in the alphabet",
        ),
        (
            r#""verdict": "unbounded", "starts": [], "ends": []"#,
            "no \"witness\"",
        ),
        (
            r#""verdict": "unbounded", "verdict": "bounded", "starts": [], "ends": []"#,
            "repeated",
        ),
    ] {
        let message = read(AB, proof).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}
