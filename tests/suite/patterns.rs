//! Regular expressions over named letters, and those that look like something else.

use subcount::{Input, Problem, Source};

use crate::support::shell::Shell;

fn read(input: &Input, function: &str, regex: &str) -> subcount::Result<Problem> {
    input
        .clone()
        .within_regex(regex)
        .read([Source::new("f", function)], [])
}

fn over(letters: &str) -> Input {
    Input::new().with_letters(letters).unwrap()
}

fn accepts(problem: &Problem, word: &str) -> bool {
    problem
        .domain
        .contains(&problem.domain.alphabet().word(word).unwrap())
}

#[test]
fn a_range_of_named_letters_has_those_between() {
    for input in [Input::new(), over("a_10,a_3,a_2,a_1,b_2")] {
        let problem = read(&input, "[a_10] + [b_2]", "[a_1-a_3]*").unwrap();
        assert!(accepts(&problem, "a_1 a_2 a_3"));
        assert!(!accepts(&problem, "a_10") && !accepts(&problem, "b_2"));
    }
    let negated = read(&over("x1,x2,x3,x4"), "0", "[^x1 - x3]").unwrap();
    assert!(accepts(&negated, "x4") && !accepts(&negated, "x2"));
}

#[test]
fn a_class_that_cannot_see_a_name_is_refused() {
    let input = over("up,down,0,z");
    for regex in [
        r"\w*",
        r"\W",
        "[a-y]*",
        r"\p{L}",
        "[[:alpha:]]",
        "(?i)up",
        "[up-down]",
        "[up-z]",
        "[0-up]",
    ] {
        let error = read(&input, "[up]", regex).unwrap_err().to_string();
        assert!(error.contains("list"), "{regex}: {error}");
    }
    let digits = read(&input, "[up]", r"\d*[^up]").unwrap();
    assert!(accepts(&digits, "0 0 down") && !accepts(&digits, "up down"));
}

#[test]
fn a_group_has_inverses_and_tokens_are_letters() {
    for regex in [
        "(a b^-1)*",
        "(ab^{-1})*",
        "(ab⁻¹)*",
        r"(a\bar{b})*",
        r"(a[\bar b])*",
    ] {
        let problem = read(&Input::new().in_group(), "[a]", regex).unwrap();
        assert!(
            accepts(&problem, "aBaB") && !accepts(&problem, "ab"),
            "{regex}"
        );
    }
    let tokens = read(&Input::new().with_tokens(), "[no]", "<s> (no on)*").unwrap();
    assert!(accepts(&tokens, "<s> no on") && !accepts(&tokens, "<s> no"));
}

#[test]
fn only_what_looks_like_a_slip_gets_a_note() {
    let notes = |regex| read(&Input::new(), "[a] - [b]", regex).unwrap().notes;
    let slips = [
        "(a+b)*",
        "(ab + ba)*",
        "a*+b*",
        "(ab|ba + aa)",
        "A*abA*",
        "Σ*abΣ*",
        "(a U b)*",
        "[a,b]*",
        "(a|λ)b",
        "(a1|a2)*",
        "language",
    ];
    for regex in slips {
        assert_eq!(notes(regex).len(), 1, "{regex}");
    }
    for regex in [
        "(ab|ba)+", "(abc)*", "a+b+", "(a+b|c)*", "a{1,}b", "(a+ b)*", r"(a|\+)*", "(a|0)*",
        "^a+$", "..",
    ] {
        assert!(notes(regex).is_empty(), "{regex}");
    }
    assert!(
        read(&over("abA"), "[a]", "A*abA*")
            .unwrap()
            .notes
            .is_empty()
    );
}

#[test]
fn a_folder_is_no_automaton_and_a_missing_file_is_named() {
    let shell = Shell::new();
    shell.expect(
        0,
        "mkdir ab; for r in . .. ab ab.ba; do subcount check '[a]' --within $r || exit; done",
    );
    for name in ["code.daut", "code.fsa", "lang.nfa", "data/code"] {
        shell.refuses(
            &format!("subcount check '[a]' --alphabet ab --within {name}"),
            "there is no file",
        );
    }
    shell.refuses("subcount check 'counts (1).csv'", "there is no file");
    shell.refuses("subcount check ab", "a directory");
}
