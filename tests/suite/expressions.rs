//! Weighted expressions, against the definition of each operator.

use subcount::{
    Automaton, Error, ExpressionInput, Import, Letter, Limit, Limits, Number, Semiring, Source,
};

use crate::operations::{Value, cauchy, star, star_of_constant, times, total, unit, value};
use crate::support::shell::Shell;
use crate::support::{Random, for_seeds, limits, random_number, reference};

enum Tree {
    Class(&'static str, &'static [u32]),
    Empty,
    Zero,
    Sum(Box<[Tree; 2]>),
    Product(Box<[Tree; 2]>),
    Concatenation(Box<[Tree; 2]>),
    Before(Number, Box<Tree>),
    After(Box<Tree>, Number),
    Star(Box<Tree>),
    Powers(Box<Tree>, usize, usize),
}

fn random_tree(random: &mut Random, semiring: Semiring, depth: usize, is_plain: bool) -> Tree {
    const CLASSES: [(&str, &[u32]); 6] = [
        ("a", &[0]),
        ("b", &[1]),
        ("a", &[0]),
        ("[ab]", &[0, 1]),
        ("[^a]", &[1]),
        ("[^]", &[0, 1]),
    ];
    let kind = if depth == 0 {
        random.below(8)
    } else {
        8 + random.below(if is_plain { 7 } else { 9 })
    };
    let mut part = || {
        let depth = random.below(depth);
        random_tree(random, semiring, depth, is_plain)
    };
    let weight = |random: &mut Random| match semiring {
        Semiring::Boolean => random.below(2).into(),
        _ => random_number(random),
    };
    match kind {
        0..6 => Tree::Class(CLASSES[kind].0, CLASSES[kind].1),
        6 => Tree::Empty,
        7 => Tree::Zero,
        8 | 9 => Tree::Sum([part(), part()].into()),
        10 | 11 => Tree::Concatenation([part(), part()].into()),
        12 => Tree::Star(part().into()),
        13 => {
            let inner = part().into();
            Tree::Before(weight(random), inner)
        }
        14 => Tree::After(part().into(), weight(random)),
        15 => Tree::Product([part(), part()].into()),
        _ => {
            let (inner, least) = (part().into(), random.below(3));
            Tree::Powers(inner, least, least + random.below(2))
        }
    }
}

impl Tree {
    /// The text, with brackets only if it binds more loosely than `needed`.
    fn spelled(&self, needed: u8) -> String {
        let joined = |parts: &[Tree; 2], sign: &str, own: u8| {
            (
                format!(
                    "{}{sign}{}",
                    parts[0].spelled(own),
                    parts[1].spelled(own + 1)
                ),
                own,
            )
        };
        let (text, own) = match self {
            Tree::Class(text, _) => (text.to_string(), 3),
            Tree::Empty => ("\\e".to_owned(), 3),
            Tree::Zero => ("\\z".to_owned(), 3),
            Tree::Sum(parts) => joined(parts, " + ", 0),
            Tree::Product(parts) => joined(parts, "&", 1),
            Tree::Concatenation(parts) => joined(parts, "", 2),
            Tree::Before(weight, inner) => (format!("<{weight}>{}", inner.spelled(3)), 2),
            Tree::After(inner, weight) => (format!("{}<{weight}>", inner.spelled(3)), 3),
            Tree::Star(inner) => (format!("{}*", inner.spelled(3)), 3),
            Tree::Powers(inner, least, most) => {
                (format!("{}{{{least},{most}}}", inner.spelled(3)), 3)
            }
        };
        if own < needed {
            format!("({text})")
        } else {
            text
        }
    }

    fn has_sums(&self, semiring: Semiring) -> bool {
        match self {
            Tree::Class(..) | Tree::Empty | Tree::Zero => true,
            Tree::Sum(parts) | Tree::Product(parts) | Tree::Concatenation(parts) => {
                parts.iter().all(|part| part.has_sums(semiring))
            }
            Tree::Before(_, inner) | Tree::After(inner, _) | Tree::Powers(inner, ..) => {
                inner.has_sums(semiring)
            }
            Tree::Star(inner) => {
                inner.has_sums(semiring)
                    && star_of_constant(semiring, inner.value(semiring, &[])).is_some()
            }
        }
    }

    fn value(&self, semiring: Semiring, word: &[Letter]) -> Value {
        let one_if = |holds: bool| total(semiring, holds.then(|| unit(semiring)));
        let of = |tree: &Tree| tree.value(semiring, word);
        match self {
            Tree::Class(_, letters) => one_if(letters.iter().any(|&x| word == [Letter::new(x)])),
            Tree::Empty => one_if(word.is_empty()),
            Tree::Zero => one_if(false),
            Tree::Sum(parts) => total(semiring, parts.iter().map(of)),
            Tree::Product(parts) => times(semiring, of(&parts[0]), of(&parts[1])),
            Tree::Concatenation(parts) => cauchy(
                semiring,
                &|u| parts[0].value(semiring, u),
                &|v| parts[1].value(semiring, v),
                word,
            ),
            Tree::Before(weight, inner) | Tree::After(inner, weight) => {
                times(semiring, Some(weight.clone()), of(inner))
            }
            Tree::Star(inner) => star(semiring, &|part| inner.value(semiring, part), word),
            Tree::Powers(inner, least, most) => total(
                semiring,
                (*least..=*most).map(|exponent| inner.power(semiring, exponent, word)),
            ),
        }
    }

    fn power(&self, semiring: Semiring, exponent: usize, word: &[Letter]) -> Value {
        if exponent == 0 {
            return Tree::Empty.value(semiring, word);
        }
        cauchy(
            semiring,
            &|u| self.value(semiring, u),
            &|v| self.power(semiring, exponent - 1, v),
            word,
        )
    }
}

fn build(
    text: &str,
    semiring: Semiring,
    letters: &str,
    limits: &Limits,
) -> subcount::Result<Import> {
    let input = ExpressionInput::new(semiring);
    let input = match letters {
        "" => input,
        "tokens" => input.with_tokens(),
        _ => input.with_alphabet(&letters.parse().unwrap()),
    };
    input.read(&Source::new("the expression", text), limits)
}

fn series(text: &str) -> Automaton {
    build(text, Semiring::SumProduct, "", &limits())
        .unwrap()
        .automaton
}

#[test]
fn an_expression_has_the_values_of_its_definition() {
    for_seeds(1200, |seed| {
        let random = &mut seed.random();
        let (semiring, is_plain) = (*random.pick(Semiring::ALL), random.one_in(2));
        let tree = random_tree(random, semiring, 5, is_plain);
        let text = tree.spelled(0);
        let built = build(&text, semiring, "ab", &limits());
        assert_eq!(built.is_ok(), tree.has_sums(semiring), "{semiring} {text}");
        let Ok(Import { automaton, .. }) = built else {
            return;
        };
        for word in reference::words(automaton.alphabet(), 3) {
            assert_eq!(
                value(&automaton, &word),
                tree.value(semiring, &word),
                "{semiring} {text} {word:?}"
            );
        }
        let letters = text.matches(['a', 'b', '^']).count();
        assert!(!is_plain || automaton.states() <= letters + 1, "{text}");
    });
}

#[test]
fn other_spellings_mean_the_same() {
    for (text, letters, plain) in [
        ("a.b·a ⋅ b \\cdot a", "", "ababa"),
        (
            "a^3 b^{2} a² b^* a^+ b{+} a{2,} b{,1}",
            "",
            "aaa bb aa b* aa* bb* aaa* (b + \\e)",
        ),
        ("(a + ε)(b + \\varepsilon) + ∅", "", "a?b?"),
        ("ab - ba - <2>b + -a", "", "ab + <-1>ba + <-2>b + <-1>a"),
        ("⟨0.5⟩a∗ + <2>", "", "<1/2>(a*) + <2>\\e"),
        ("ab<2>*", "", "a(<2>b)*"),
        ("a + ab & a b* + b", "", "a + (ab & (ab*)) + b"),
        ("(a* - b*)*", "", "(aa* - bb*)*"),
        ("[a-c]", "", "a + b + c"),
        ("(a)\u{200b}*\u{feff}", "", "a*"),
        ("[a-b0-1]* + [ab] + [cd]", "", "[ab01]* + [a-d]"),
        (
            "\\left(a + \\eps\\right) \\, b^{\\ast} \\; a⋆ – b",
            "",
            "a? b* a* - b",
        ),
        (
            "up down^2 + up.up*",
            "tokens",
            "'up' 'down' 'down' + 'up' 'up'*",
        ),
        ("aa' + a'a", "a,a'", "a (a') + (a') a"),
        ("[a-i]", "aeiou", "a + e + i"),
        ("a₁ a_{2}* \\alpha\\eta", "", "a_1 (a_2)* αη"),
        ("up down* + [^up]", "up,down", "'up' ('down')* + 'down'"),
        ("-1 0* 1", "-1,0,1", "'-1' (0)* 1"),
        ("(\\( \\))* -", "()-", "('(' ')')* '-'"),
    ] {
        let [given, plain] =
            [text, plain].map(|own| build(own, Semiring::SumProduct, letters, &limits()).unwrap());
        assert_eq!(given.notes, [""; 0], "{text}");
        assert_eq!(
            given
                .automaton
                .difference(&plain.automaton, &limits())
                .unwrap(),
            None,
            "{text}"
        );
    }
    let never = build("<inf>a + <3>b", Semiring::MinPlus, "", &limits())
        .unwrap()
        .automaton;
    assert_eq!(
        crate::automata::values(&never, 1),
        [None, None, Some(3.into())]
    );
}

#[test]
fn an_error_has_its_place_and_its_cause() {
    for (text, semiring, column, cause) in [
        ("(\\e + a)*", Semiring::SumProduct, 9, "no finite sum"),
        ("b(<-1> + a){2,}", Semiring::MinPlus, 12, "no finite sum"),
        ("(<1>\\e)*", Semiring::MaxPlus, 8, "no finite sum"),
        ("a(a + b", Semiring::SumProduct, 2, "never closed"),
        ("a)", Semiring::SumProduct, 2, "closes nothing"),
        ("(ab)+", Semiring::SumProduct, 6, "always a sum"),
        ("a.*b", Semiring::SumProduct, 3, "any letter is [^]"),
        ("a|b", Semiring::Boolean, 2, "with +"),
        ("a - b", Semiring::MinPlus, 3, "no difference"),
        ("a -", Semiring::SumProduct, 4, "expected a letter"),
        ("<1/0>a", Semiring::SumProduct, 4, "division by zero"),
        ("<inf>a", Semiring::MaxPlus, 2, "-inf"),
        ("<2>a", Semiring::Boolean, 2, "0 or 1"),
        ("1/2a", Semiring::SumProduct, 2, "angle brackets"),
        ("a{3,2}", Semiring::SumProduct, 2, "least power"),
        ("a^n", Semiring::SumProduct, 2, "whole power"),
        ("0^12", Semiring::SumProduct, 2, "digits are letters"),
        ("[c-a]", Semiring::SumProduct, 3, "backwards"),
        ("[a+b]", Semiring::SumProduct, 3, "only lists letters"),
        ("a[]", Semiring::SumProduct, 2, "empty"),
        ("a\\w", Semiring::SumProduct, 2, "`\\w`"),
        ("", Semiring::SumProduct, 1, "expected a letter"),
    ] {
        let Err(Error::Syntax {
            cause: said, place, ..
        }) = build(text, semiring, "", &limits())
        else {
            panic!("{text} is no syntax error");
        };
        assert!(
            said.contains(cause) && place.column() == column,
            "{text}: {said}\n{place}"
        );
    }
}

#[test]
fn another_notation_gets_a_note() {
    for (text, letters, note) in [
        ("[ab] - [ba]", "", "counting function"),
        ("[aab]*", "ab", "counting function"),
        ("<2>[ab] - <2>[ba]", "", "counting function"),
        ("(2a + b)*", "", "<2>"),
        ("1(2·0 + 2·1)*", "", "<2>"),
        ("(0.1 0)*", "01", "<0.5>"),
        ("(1 + a)b", "", "write ε"),
        ("(aa'+a'a)*", "", "primes"),
        ("\\empty + a", "", "`m`"),
        ("\\{a\\}*", "", "`{`"),
        ("(½a)*", "", "`½`"),
        ("A* ab A*", "", "[^]"),
        ("[^]* a", "", "the letters that appear"),
        ("a+a", "a+", "\\+"),
        ("<0.333333333333333333>a", "", "rounded"),
    ] {
        let notes = build(text, Semiring::SumProduct, letters, &limits())
            .unwrap()
            .notes;
        assert!(
            notes.iter().any(|said| said.contains(note)),
            "{text}: {notes:?}"
        );
    }
}

#[test]
fn the_automaton_is_small_and_deterministic_where_it_can_be() {
    assert_eq!(series("(a + b)* b (<2>a + <2>b)*").states(), 2);
    assert!(series("(ab + <3>b)* c").is_deterministic());
    let words: Vec<String> = (0..2_000)
        .map(|number| format!("{number:b}<{number}>"))
        .collect();
    let lexicon = format!("({})*", words.join(" + "));
    assert!(series(&lexicon).transitions().len() < lexicon.len());
    assert_eq!(series("a{0,5000}").transitions().len(), 5_000);
}

#[test]
fn a_blow_up_meets_a_limit_and_deep_brackets_need_no_stack() {
    let low = limits()
        .with(Limit::Transitions, 100_000)
        .with(Limit::States, 100_000);
    for (text, wanted) in [
        ("a{99999999999999999999999}", Limit::Transitions),
        ("((a{100}){100}){100}", Limit::Transitions),
        ("\\e{1000000}", Limit::States),
        ("(a?){1000}", Limit::Transitions),
        ("(a{997})* & (a{991})*", Limit::States),
        ("(<1e9999>\\e){100}", Limit::Digits),
    ] {
        let refused = build(text, Semiring::SumProduct, "", &low);
        let Err(Error::Limit {
            limit,
            place: Some(_),
            ..
        }) = refused
        else {
            panic!("{text}: {refused:?}");
        };
        assert_eq!(limit, wanted, "{text}");
    }
    let deep = format!("{}a{}", "(".repeat(200_000), ")".repeat(200_000));
    let refused = build(&deep, Semiring::Boolean, "", &limits());
    assert!(matches!(
        refused,
        Err(Error::Limit {
            limit: Limit::Nesting,
            ..
        })
    ));
    let built = build(
        &deep,
        Semiring::Boolean,
        "",
        &limits().with(Limit::Nesting, 200_000),
    );
    assert_eq!(built.unwrap().automaton.states(), 2);
}

#[test]
fn the_command_takes_a_text_a_file_or_its_input() {
    let shell = Shell::new();
    shell.write("e.txt", "\u{feff}(<2>a\r\n + b)*\r\n");
    shell.write("ab", "<5>ab");
    for (build, wanted) in [
        ("e.txt", "2"),
        ("- < e.txt", "2"),
        ("ab", "1"),
        ("-ab", "-1"),
    ] {
        let script = format!("subcount automaton build {build} | subcount automaton eval - ab");
        assert_eq!(shell.json(0, &script)["values"][0], wanted, "{build}");
    }
    shell.expect(0, "subcount automaton build up.down --alphabet up,down");
    shell.refuses("subcount automaton build missing.txt", "there is no file");
    shell.refuses("subcount automaton build --semring", "no option");
    shell.refuses("subcount automaton build abc --alphabet ab", "column 3");
    shell.refuses("subcount automaton build '2a' --strict", "<2>");
}
