//! What each target does with its bytes. An error is fine. A panic, a hang, or a result that does
//! not survive being written and read again is a finding.

use libfuzzer_sys::Corpus;
use subcount::request::Spelling;
use subcount::request::substitution::Rule;
use subcount::{
    Alphabet, Automaton, AutomatonCertificate, AutomatonInput, AutomatonQuestion, Case,
    Certificate, Checker, CountingFunction, Dialect, Domain, Export, ExpressionInput, Format,
    Input, Limit, Limits, MeasureCertificate, Question, Semiring, Side, Source, Word,
};

/// Low limits, so that any input that is slow has escaped them.
fn limits() -> Limits {
    let sizes = [
        Limit::Letters,
        Limit::Terms,
        Limit::States,
        Limit::Transitions,
        Limit::Steps,
        Limit::Search,
    ];
    let low = sizes.into_iter().fold(Limits::default(), |limits, limit| {
        limits.with(limit, 20_000)
    });
    low.with(Limit::Digits, 500)
        .with(Limit::Subsets, 2_000)
        .with(Limit::Storage, 1_000_000)
}

fn keep_if(wanted: bool) -> Corpus {
    if wanted { Corpus::Keep } else { Corpus::Reject }
}

fn decoded(bytes: &[u8]) -> Option<Source> {
    Source::decode("the input", bytes.to_vec(), None).ok()
}

/// The bytes before the first zero byte, and those after it, for a parser with two inputs.
fn halves(bytes: &[u8]) -> (&[u8], Option<&[u8]>) {
    let mut parts = bytes.splitn(2, |&byte| byte == 0);
    (parts.next().unwrap_or_default(), parts.next())
}

fn read_function(source: Option<Source>) {
    let inputs = [
        Input::new(),
        Input::new().in_group(),
        Input::new().with_tokens().with_header(true),
        Input::new().with_columns("3", "1"),
        Input::new().with_columns("word", "2"),
    ];
    for input in inputs {
        let Ok(problem) = input.with_limits(&limits()).read(source.clone(), []) else {
            continue;
        };
        for function in &problem.functions {
            let printed = Source::new("the printed function", function.to_string());
            let again = Input::new()
                .with_alphabet(function.alphabet())
                .read([printed], []);
            assert!(
                function
                    .terms()
                    .eq(again.expect("it should read back").functions[0].terms()),
                "{function:?}"
            );
        }
    }
}

pub fn expression(bytes: &[u8]) -> Corpus {
    let Ok(text) = std::str::from_utf8(bytes) else {
        return Corpus::Reject;
    };
    read_function(Some(Source::new("the input", text)));
    let _ = Input::new()
        .with_limits(&limits())
        .read_batch(&Source::new("the input", text));
    keep_if(!text.contains(['\t', '"']))
}

pub fn table(bytes: &[u8]) -> Corpus {
    read_function(decoded(bytes));
    keep_if(!bytes.starts_with(b"{\""))
}

pub fn function_json(bytes: &[u8]) -> Corpus {
    read_function(decoded(bytes));
    keep_if(bytes.starts_with(b"{"))
}

pub fn word(bytes: &[u8]) -> Corpus {
    let (letters, word) = halves(bytes);
    let Ok(alphabet) = String::from_utf8_lossy(letters).parse::<Alphabet>() else {
        return Corpus::Keep;
    };
    let input = Input::new().with_alphabet(&alphabet).with_limits(&limits());
    for word in input
        .read([], word.and_then(decoded))
        .map(|problem| problem.words)
        .unwrap_or_default()
    {
        assert_eq!(
            alphabet
                .word(&alphabet.spell(&word))
                .expect("it should read back"),
            word,
            "{alphabet:?}"
        );
    }
    Corpus::Keep
}

pub fn regex(bytes: &[u8]) -> Corpus {
    let Ok(text) = std::str::from_utf8(bytes) else {
        return Corpus::Reject;
    };
    let input = Input::new().with_limits(&limits()).within_regex(text);
    let _ = input.read([], []);
    let _ = input.clone().in_group().read([], []);
    let _ = input.clone().with_tokens().read([], []);
    let _ = input
        .with_alphabet(&"a,b,up,down".parse().expect("an alphabet"))
        .read([], []);
    Corpus::Keep
}

/// Any alphabet comes after a zero byte. With a faulty one, the letters are tokens.
pub fn weighted_expression(bytes: &[u8]) -> Corpus {
    let (text, letters) = halves(bytes);
    let Some(source) = decoded(text) else {
        return Corpus::Reject;
    };
    let alphabet = letters.map(|letters| String::from_utf8_lossy(letters).parse::<Alphabet>());
    for &semiring in Semiring::ALL {
        let input = ExpressionInput::new(semiring);
        let input = match &alphabet {
            Some(Ok(alphabet)) => input.with_alphabet(alphabet),
            Some(Err(_)) => input.with_tokens(),
            None => input,
        };
        if let Ok(import) = input.read(&source, &limits()) {
            assert_reads_back(&import.automaton, Format::Json);
            assert_reads_back(&import.automaton, Format::Cra);
        }
    }
    Corpus::Keep
}

/// The rules of `substitute`, on a monoid and on a group.
pub fn substitution(bytes: &[u8]) -> Corpus {
    let Ok(text) = std::str::from_utf8(bytes) else {
        return Corpus::Reject;
    };
    let Ok(rules) = Rule::Text(text.to_owned()).pairs() else {
        return Corpus::Keep;
    };
    let source = |side| match side {
        Spelling::Text(text) => Source::new("the rule", text),
        Spelling::Letters(_) => unreachable!("a text gives texts"),
    };
    let sides: Vec<Source> = rules
        .into_iter()
        .flat_map(<[_; 2]>::from)
        .map(source)
        .collect();
    for input in [Input::new(), Input::new().in_group()] {
        let function = Source::new("the function", "[aab] - 2[bb] + []");
        let Ok(problem) = input.with_limits(&limits()).read([function], sides.clone()) else {
            continue;
        };
        let image = |[letter, word]: &[Word; 2]| Some((*letter.first()?, word.clone()));
        let images: Vec<_> = problem
            .words
            .as_chunks()
            .0
            .iter()
            .filter_map(image)
            .collect();
        let _ = Question::new(problem).substitute(&images);
    }
    Corpus::Keep
}

pub fn certificate(bytes: &[u8]) -> Corpus {
    let Some(Ok(read)) = decoded(bytes).map(|source| Certificate::read(&source, &limits())) else {
        return Corpus::Keep;
    };
    let again = Certificate::read(&Source::new("the copy", read.to_json()), &Limits::default());
    assert_eq!(
        again.expect("it should read back").to_json(),
        read.to_json()
    );
    // The count of a letter is unbounded, so no certificate may prove otherwise.
    let letter = CountingFunction::new(
        read.alphabet(),
        read.alphabet().letters().take(1).map(|x| ([x], 1.into())),
    );
    let checker = Checker::new(&Domain::monoid(read.alphabet())).with_limits(&limits());
    let accepted = matches!(
        checker.verify(&read, &letter.expect("a function")),
        Ok(Ok(()))
    );
    assert!(!accepted || read.witness().is_some());
    Corpus::Keep
}

pub fn automaton_certificate(bytes: &[u8]) -> Corpus {
    /// Each is unbounded if its weight W is the first of the two, and else bounded.
    const AUTOMATA: [(&str, [&str; 2]); 3] = [
        ("zmin\n$ 0\n0 0 <W>a, b\n0 $", ["1", "0"]),
        (
            "zmin\n$ 0\n$ 1\n0 0 <1>a, b\n1 1 a, <W>b\n0 $\n1 $",
            ["1", "0"],
        ),
        ("q\n$ 0\n0 0 <W>a\n0 1 <3>a\n1 1 a\n1 $", ["1", "1/2"]),
    ];
    let read = |source| AutomatonCertificate::read(&source, &limits());
    let Some(Ok(proof)) = decoded(bytes).map(read) else {
        return Corpus::Keep;
    };
    let again = AutomatonCertificate::read(
        &Source::new("the copy", proof.to_json()),
        &Limits::default(),
    );
    assert_eq!(
        again.expect("it should read back").to_json(),
        proof.to_json()
    );
    for (text, weights) in AUTOMATA {
        let of_other_verdict = weights[usize::from(!proof.claims_bounded())];
        let text = format!(
            "context = lal_char(ab), {}",
            text.replace('W', of_other_verdict)
        );
        let other = Automaton::read(&Source::new("the automaton", text), None, &limits());
        let outcome = other
            .expect("an automaton")
            .automaton
            .verify(&proof, &limits());
        assert!(!matches!(outcome, Ok(Ok(()))));
    }
    Corpus::Keep
}

pub fn fuzz_case(bytes: &[u8]) -> Corpus {
    let file = tempfile::NamedTempFile::new().expect("a scratch file");
    std::fs::write(file.path(), bytes).expect("room for a scratch file");
    if let Ok(case) = Case::open(file.path(), &limits()) {
        let verdict = Checker::new(case.domain())
            .with_limits(&limits())
            .check(case.function());
        assert!(
            !verdict.is_ok_and(|verdict| verdict.is_bounded() != case.is_bounded()),
            "{case:?}"
        );
    }
    Corpus::Keep
}

/// In a text, OpenFst's symbol table comes after a zero byte.
pub fn automaton(bytes: &[u8], wanted: Format) -> Corpus {
    let (file, symbols) = if wanted == Format::Fst {
        (bytes, None)
    } else {
        halves(bytes)
    };
    let symbols = symbols.and_then(decoded);
    let mut inputs = vec![AutomatonInput::new()];
    if matches!(wanted, Format::OpenFst | Format::Fst) {
        inputs.extend([
            AutomatonInput::new()
                .with_dialect(Dialect::Hfst)
                .with_projection(Side::Output),
            AutomatonInput::new()
                .with_dialect(Dialect::OpenFst)
                .with_one_label(),
            AutomatonInput::new().with_named_labels(false),
        ]);
    }
    for input in inputs {
        let Ok(import) = input.decode(
            "the input",
            file.to_vec(),
            None,
            symbols.as_ref(),
            &limits(),
        ) else {
            continue;
        };
        if import.format != wanted {
            return Corpus::Reject;
        }
        let written = if Format::ALL.contains(&wanted) {
            wanted
        } else {
            Format::Json
        };
        assert_reads_back(&import.automaton, written);
        if import.automaton.registers().is_some() {
            assert_reads_back(&import.automaton, Format::Json);
            assert_reads_back(&import.automaton, Format::Cra);
        }
    }
    Corpus::Keep
}

fn assert_reads_back(automaton: &Automaton, format: Format) {
    let Some(export) = automaton
        .export(format, &limits())
        .ok()
        .filter(Export::is_exact)
    else {
        return;
    };
    let symbols = export
        .symbols
        .as_ref()
        .map(|table| Source::new("the symbols", table));
    let bytes = export.bytes().to_vec();
    let again = AutomatonInput::new().decode(
        "the copy",
        bytes,
        None,
        symbols.as_ref(),
        &Limits::default(),
    );
    let difference =
        automaton.difference(&again.expect("it should read back").automaton, &limits());
    assert!(!matches!(difference, Ok(Some(_))), "{difference:?}");
}

/// It is also put to the verifier, which must not accept an upper bound on 2ⁿ or on n.
pub fn measure_certificate(bytes: &[u8]) -> Corpus {
    let read = |source| MeasureCertificate::read(&source, &limits());
    let Some(Ok(proof)) = decoded(bytes).map(read) else {
        return Corpus::Keep;
    };
    let again = MeasureCertificate::read(
        &Source::new("the copy", proof.to_json()),
        &Limits::default(),
    );
    assert_eq!(
        again.expect("it should read back").to_json(),
        proof.to_json()
    );
    for text in [
        "q\n$ 0\n0 0 <2>a, b\n0 $",
        "q\n$ 0\n0 0 a, b\n0 1 a\n1 1 a, b\n1 $",
        "zmin\n$ 0\n0 0 <1>a, b\n0 $",
    ] {
        let source = Source::new("the automaton", format!("context = lal_char(ab), {text}"));
        let automaton = Automaton::read(&source, None, &limits())
            .expect("it is daut")
            .automaton;
        let question = AutomatonQuestion::new(&automaton).with_limits(&limits());
        if question
            .verify_measure(&proof)
            .is_ok_and(|report| report.rejection.is_none())
        {
            let claims = proof.to_string();
            assert!(
                !["maximum", "supremum", "degree at most 0"]
                    .iter()
                    .any(|bound| claims.contains(bound)),
                "{claims}"
            );
        }
    }
    Corpus::Keep
}
