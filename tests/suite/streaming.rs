//! Large functions, which are sifted and packed, against the same terms built in memory.

use std::fmt::Write;

use subcount::{Alphabet, Checker, CountingFunction, Domain, Input, Letter, Number, Term};

use crate::support::shell::Shell;
use crate::support::{Random, limits};

/// Shuffled tests `ends[u]` of about 150 KB in all, which is past the head that is read as text.
fn bounded_terms(rank: usize, lengths: (usize, usize), random: &mut Random) -> Vec<Term> {
    let mut terms = Vec::new();
    for _ in 0..150_000 / ((rank + 1) * (lengths.0 + 5)) {
        let length = random.between(lengths.0, lengths.1);
        let u: Vec<Letter> = (0..length)
            .map(|_| Letter::new(random.below(rank) as u32))
            .collect();
        let coefficient = Number::from(random.between(1, 999));
        for x in (0..rank as u32).map(Letter::new) {
            terms.push(([&u[..], &[x]].concat(), -&coefficient));
        }
        terms.push((u, coefficient));
    }
    random.shuffle(&mut terms);
    terms
}

fn table(alphabet: &Alphabet, terms: &[Term]) -> String {
    let mut text = String::new();
    for (word, coefficient) in terms {
        writeln!(text, "{}\t{coefficient}", alphabet.spell(word)).unwrap();
    }
    text
}

fn streamed(input: &Input, text: &str) -> CountingFunction {
    let function = input.stream("f", text.as_bytes()).unwrap();
    input
        .read_streamed([function], [])
        .unwrap()
        .functions
        .remove(0)
}

#[test]
fn a_streamed_function_has_its_terms_in_order_and_the_same_witness() {
    let random = &mut Random::new(1, 0);
    for (letters, lengths) in [
        ("ab", (1, 9)),
        ("ab", (60, 64)),
        ("ba", (124, 128)),
        ("TGCA", (28, 32)),
        ("abc", (61, 63)),
        ("abcde", (9, 12)),
    ] {
        let alphabet: Alphabet = letters.parse().unwrap();
        let (input, checker) = (
            Input::new().with_alphabet(&alphabet),
            Checker::new(&Domain::monoid(&alphabet)),
        );
        let terms = bounded_terms(alphabet.rank(), lengths, random);
        let whole = streamed(&input, &table(&alphabet, &terms));
        assert!(whole.terms().eq(terms.iter().cloned()));
        assert!(checker.check(&whole).unwrap().is_bounded());

        let (missing, rest) = terms.split_first().unwrap();
        let part = streamed(&input, &table(&alphabet, rest));
        let built = CountingFunction::new(&alphabet, rest.iter().cloned()).unwrap();
        let verdict = checker.check(&part).unwrap();
        let witness = verdict.witness().unwrap();
        assert_eq!(verdict, checker.check(&built).unwrap());
        assert_eq!(
            checker
                .values(&built, std::slice::from_ref(&witness.cycle), true)
                .unwrap(),
            std::slice::from_ref(&witness.slope)
        );

        let missing = CountingFunction::new(&alphabet, [missing.clone()]).unwrap();
        assert!(
            checker
                .check(&whole.minus(&part).unwrap().minus(&missing).unwrap())
                .unwrap()
                .is_bounded()
        );
        assert!(
            checker
                .check(&missing.minus(&part.negated()).unwrap())
                .unwrap()
                .is_bounded()
        );
    }
}

#[test]
fn a_letter_that_first_appears_late_joins_the_alphabet() {
    let (random, ab) = (&mut Random::new(2, 0), "ab".parse().unwrap());
    for lengths in [(20, 40), (70, 90)] {
        let text = table(&ab, &bounded_terms(2, lengths, random));
        // The first sorts before a, and the last takes the alphabet past what can be packed.
        for (late, letters) in [
            ("A\t0\n", "Aab"),
            ("cd\t0\n", "abcd"),
            ("cde\t0\n", "abcde"),
        ] {
            let f = streamed(&Input::new(), &(text.clone() + late));
            assert_eq!(f.alphabet(), &letters.parse().unwrap());
            let built = streamed(&Input::new(), &text).over(f.alphabet()).unwrap();
            assert!(f.terms().eq(built.terms()));
            assert_eq!(
                subcount::check(&f).unwrap(),
                subcount::check(&built).unwrap()
            );
        }
    }
}

#[test]
fn a_file_a_pipe_and_gzip_give_the_same_answers_and_places() {
    let (shell, ab) = (Shell::new(), "ab".parse().unwrap());
    let terms = bounded_terms(2, (20, 40), &mut Random::new(3, 0));
    let text = table(&ab, &terms).repeat(5);
    let next_line = 5 * terms.len() + 1;
    for (end, code, expected) in [
        ("", 0, "bounded over {a, b}".to_owned()),
        ("ab\t0.333333333333333333\n", 1, "looks rounded".to_owned()),
        ("ab\t1/0\n", 2, format!("line {next_line}, column 6")),
        ("alphabet: up,down\n", 2, "line 1, column 1".to_owned()),
    ] {
        shell.write("f.tsv", text.clone() + end);
        for script in [
            "subcount check f.tsv",
            "cat f.tsv | subcount check -",
            "gzip -1 < f.tsv > f.gz; subcount check f.gz",
        ] {
            let output = shell.expect(code, &format!("{script} 2>&1"));
            assert!(output.contains(&expected), "{script}: {output}");
        }
    }
    shell.refuses(
        "cat f.tsv | subcount equiv - - --alphabet ab",
        "standard input is named twice",
    );
    shell.refuses(
        "head -c 99999 f.gz | subcount check -",
        "cut short or damaged",
    );
    shell.refuses(
        "subcount check f.gz --limit unpacked=600000",
        "unpacking the gzip file",
    );
}

#[test]
fn what_only_looks_like_terms_is_not_counted() {
    let (pairs, summands) = ("[\"b\", 1], ".repeat(10_000), "+ [b] ".repeat(20_000));
    for text in [
        format!("{{\"terms\": [{pairs}[\"a\", 1]], \"older\": [{pairs}[\"a\", 1]]}}"),
        format!("[a] + 10000[b]\n# {summands}\n"),
        format!("[a] + 1/2 (0 {summands})"),
        format!(
            "word,count,note\na,1,x\n{}b,0,\"x\n{}\"\n",
            "b,1,x\n".repeat(10_000),
            "b,1,x\n".repeat(10_000)
        ),
    ] {
        let f = streamed(&Input::new(), &text).combined(&limits()).unwrap();
        assert_eq!(f.to_string(), "[a] + 10000[b]");
    }
}

#[test]
fn a_domain_that_looks_like_plain_terms_is_read_whole() {
    let letters: Vec<String> = ('a'..='z')
        .chain('A'..='Z')
        .map(|letter| format!("\"{letter}\""))
        .collect();
    let steps: Vec<String> = letters
        .iter()
        .map(|letter| format!("{letter}: 1"))
        .collect();
    let domain = format!(
        "{{\"description\": \"letters\", \"next\": [{{{}}}, {{}}], \"accepting\": [1]}}",
        steps.join(", ")
    );
    let terms = format!("{{{}\"a\": 1}}", "\"ab\": 1, ".repeat(10_000));
    // The letters of the chunk are known by the time that the domain comes.
    let text = format!(
        "{{\"terms\": {terms}, \"alphabet\": [{}], \"again\": {domain}, \"domain\": {domain}}}",
        letters.join(",")
    );
    let function = Input::new().stream("f", text.as_bytes()).unwrap();
    let domain = Input::new().read_streamed([function], []).unwrap().domain;
    assert!(
        domain
            .alphabet()
            .letters()
            .all(|letter| domain.contains(&[letter]))
    );
}

#[test]
fn an_undeclared_letter_is_refused_at_its_first_use_outside_a_comment() {
    let lines = |count: usize| ("+ [ab] ".repeat(10) + "\n").repeat(count);
    let uses = (lines(20) + "+ [c]\n").repeat(2);
    let text = format!("alphabet: ab\n0\n{}# + [c]\n{uses}", lines(1500));
    let input = Input::new();
    let function = input.stream("f", text.as_bytes()).unwrap();
    let error = input.read_streamed([function], []).unwrap_err();
    assert!(error.to_string().contains("line 1524,"), "{error}");
}
