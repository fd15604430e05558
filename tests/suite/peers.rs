//! Graphviz, OpenFst and rustfst read what subcount writes, and agree with it.

use rustfst::prelude::{
    CoreFst, Semiring as _, SerializableFst, TropicalWeight, VectorFst, compose::compose,
    shortest_distance,
};
use subcount::{
    Alphabet, Automaton, Basis, CountingFunction, Domain, Encoding, Format, Number, Source, Tree,
    Word,
};

use crate::automata::values;
use crate::support::shell::Shell;
use crate::support::{Random, function, limits, random_function, random_word, reference};

/// Seeded functions whose weights a float holds exactly, with their files and some words.
fn each_export(test: impl Fn(&Shell, &Automaton, &[(Word, Number)])) {
    let (random, alphabet, shell) = (&mut Random::new(1, 0), "abc".parse().unwrap(), Shell::new());
    for _ in 0..8 {
        let drawn = random_function(random, &alphabet, 3)
            .minus(&function(&alphabet, "[] + [ab]"))
            .unwrap();
        let scale: Number = "3/4".parse().unwrap();
        let f = CountingFunction::new(
            &alphabet,
            drawn.terms().map(|(word, value)| (word, value * &scale)),
        )
        .unwrap();
        let automaton = Automaton::encode(&f, Encoding::Deterministic, &limits()).unwrap();
        let export = automaton.export(Format::OpenFst, &limits()).unwrap();
        shell.write("f.att", export.text);
        shell.write("f.att.syms", export.symbols.unwrap());
        let words = [0, 3, 9, 30].map(|longest| random_word(random, &alphabet, longest));
        test(
            &shell,
            &automaton,
            &words.map(|word| (word.clone(), reference::value(&f, &word))),
        );
    }
}

pub(crate) fn chain(word: &Word) -> String {
    let arcs = word
        .iter()
        .enumerate()
        .map(|(at, x)| format!("{at}\t{}\t{1}\t{1}\n", at + 1, x.index() + 1));
    format!("{}{}\n", arcs.collect::<String>(), word.len())
}

#[test]
fn rustfst_agrees_on_seeded_words() {
    type Fst = VectorFst<TropicalWeight>;
    each_export(|shell, automaton, samples| {
        let theirs = Fst::read_text(shell.path("f.att")).unwrap();
        assert_eq!(
            rustfst::prelude::ExpandedFst::num_states(&theirs),
            automaton.states()
        );
        for (word, value) in samples {
            let both: Fst = compose::<_, Fst, Fst, _, _, _>(
                Fst::from_text_string(&chain(word)).unwrap(),
                &theirs,
            )
            .unwrap();
            let distance = shortest_distance(&both, true).unwrap()[both.start().unwrap() as usize];
            assert_eq!(
                distance.value().to_string().parse::<Number>().unwrap(),
                *value
            );
        }
    });
}

#[test]
fn openfst_agrees_on_seeded_words_and_what_it_prints_reads_back() {
    if !Shell::new().has("fstcompile", "the comparison with OpenFst") {
        return;
    }
    each_export(|shell, automaton, samples| {
        shell.expect(0, "fstcompile f.att f.fst");
        for (word, value) in samples {
            shell.write("word.att", chain(word));
            let distances = shell.expect(
                0,
                "fstcompile word.att | fstcompose - f.fst | fstshortestdistance --reverse",
            );
            assert_eq!(
                distances
                    .split_whitespace()
                    .nth(1)
                    .unwrap()
                    .parse::<Number>()
                    .unwrap(),
                *value
            );
        }
        let symbols = Source::open(shell.path("f.att.syms"), None).unwrap();
        for flags in [
            "",
            "--acceptor",
            "--isymbols=f.att.syms --osymbols=f.att.syms",
            "--acceptor --isymbols=f.att.syms",
        ] {
            let printed = Source::new(
                "fstprint",
                shell.expect(0, &format!("fstprint {flags} f.fst")),
            );
            let import = Automaton::read(&printed, Some(&symbols), &limits()).unwrap();
            assert_eq!(
                values(&import.automaton, 4),
                values(automaton, 4),
                "{flags}"
            );
        }
    });
}

#[test]
fn graphviz_draws_every_letter_as_text() {
    let shell = Shell::new();
    if !shell.has("dot", "the comparison with Graphviz") {
        return;
    }
    let alphabet = Alphabet::new(["\"", "\\N", "&lt;", "x\"}y"]).unwrap();
    let f = function(&alphabet, "2[\" \\N &lt; x\"}y]");
    let mut pictures = vec![
        Basis::new(&Domain::monoid(&alphabet), 3, &Tree::Standard, &limits())
            .unwrap()
            .to_dot(),
    ];
    for &encoding in Encoding::ALL {
        let automaton = Automaton::encode(&f, encoding, &limits()).unwrap();
        pictures.push(automaton.to_dot(&f.terms().next().unwrap().0));
        shell.write("f.gv", automaton.to_dot(&[]));
        let rewritten = Automaton::read(
            &Source::new("dot", shell.expect(0, "dot -Tcanon f.gv")),
            None,
            &limits(),
        );
        assert!(
            encoding == Encoding::CostRegister
                || values(&rewritten.unwrap().automaton, 4) == values(&automaton, 4)
        );
    }
    for picture in pictures {
        shell.write("f.gv", &picture);
        let drawn = shell.run("dot -Tsvg f.gv");
        assert_eq!((drawn.code, drawn.errors.as_str()), (0, ""), "{picture}");
        assert!(
            drawn.output.contains(">&quot; \\N &amp;lt;</text>"),
            "{}",
            drawn.output
        );
    }
}
