//! OpenFst's binary files, against rustfst and against OpenFst itself.

use rustfst::prelude::{
    ConstFst, CoreFst, ExpandedFst, Fst as _, MutableFst, Semiring as _, SerializableFst, Tr,
    TropicalWeight, VectorFst,
};
use subcount::{Automaton, AutomatonInput, Encoding, Format, Import, Number};

use crate::automata::values;
use crate::empty::Raw;
use crate::support::shell::Shell;
use crate::support::{Random, limits, project, reference};

fn decoded(bytes: &[u8]) -> subcount::Result<Import> {
    AutomatonInput::new().decode("the file", bytes.to_vec(), None, None, &limits())
}

fn exported(function: &str) -> (Automaton, Vec<u8>) {
    let encoded = Automaton::encode(
        &function.parse().unwrap(),
        Encoding::Deterministic,
        &limits(),
    );
    let automaton = encoded.unwrap();
    let bytes = automaton
        .export(Format::Fst, &limits())
        .unwrap()
        .bytes()
        .to_vec();
    (automaton, bytes)
}

#[test]
fn rustfst_reads_our_file_and_we_read_its_files() {
    let (automaton, bytes) = exported("2[ab] - 1/8[ba] + 3[]");
    let theirs = VectorFst::<TropicalWeight>::load(&bytes).unwrap();
    assert_eq!(theirs.num_states(), automaton.states());
    assert_eq!(theirs.input_symbols().unwrap().get_symbol(2), Some("b"));
    assert_eq!(*theirs.final_weight(0).unwrap().unwrap().value(), 3.0);
    let (mut vector, mut constant) = (Vec::new(), Vec::new());
    theirs.store(&mut vector).unwrap();
    ConstFst::from(theirs).store(&mut constant).unwrap();
    for bytes in [vector, constant] {
        let import = decoded(&bytes).unwrap();
        assert_eq!((import.format, import.notes.len()), (Format::Fst, 0));
        assert_eq!(values(&import.automaton, 4), values(&automaton, 4));
    }
}

#[test]
fn each_float_is_read_exactly_and_written_back() {
    let random = &mut Random::new(1, 0);
    let drawn = (0..300).map(|_| f32::from_bits(random.below(1 << 32) as u32));
    let edges = [
        0.0,
        -0.0,
        0.1,
        f32::MAX,
        f32::MIN_POSITIVE,
        f32::from_bits(1),
    ];
    for float in drawn.chain(edges).filter(|float| float.is_finite()) {
        let mut theirs = VectorFst::<TropicalWeight>::new();
        theirs.add_states(2);
        theirs.set_start(0).unwrap();
        theirs.set_final(1, 0.0).unwrap();
        theirs.add_tr(0, Tr::new(1, 1, float, 1)).unwrap();
        let mut bytes = Vec::new();
        theirs.store(&mut bytes).unwrap();
        let automaton = decoded(&bytes).unwrap().automaton;
        let exact: Number = format!("{float:.150}").parse().unwrap();
        assert_eq!(automaton.transitions().next().unwrap().weight, exact);
        let export = automaton.export(Format::Fst, &limits()).unwrap();
        assert!(export.is_exact() && export.warnings.is_empty(), "{float}");
        assert_eq!(
            values(&decoded(export.bytes()).unwrap().automaton, 1)[1],
            Some(exact)
        );
    }
}

#[test]
fn a_weight_that_no_float_holds_is_warned_of_or_refused() {
    let shell = Shell::new();
    let done = shell.run("subcount encode '1/3[a]' --to fst -o f.fst && ls");
    assert!(done.errors.contains("multiplying by 3") && !done.output.contains("syms"));
    let value = shell.json(0, "subcount automaton eval f.fst a");
    assert_eq!(value["values"][0], "11184811/33554432");
    shell.refuses("subcount encode '1e39[a]' --to fst -o f.fst", "too large");
    shell.refuses("subcount check f.fst", "`automaton recover`");
}

#[test]
fn a_cut_file_is_an_error_and_a_changed_one_never_a_panic() {
    let (_, vector) = exported("2[ab] - [ba]");
    let mut constant = Vec::new();
    let theirs = VectorFst::<TropicalWeight>::load(&vector).unwrap();
    ConstFst::from(theirs).store(&mut constant).unwrap();
    for whole in [vector, constant] {
        for length in 4..whole.len() {
            let message = decoded(&whole[..length]).unwrap_err().to_string();
            assert!(message.contains("cut short"), "{message}");
        }
        let mut refused = 0;
        for at in 0..whole.len() {
            for byte in [0, 0x7f, 0xff] {
                let mut changed = whole.clone();
                changed[at] = byte;
                refused += usize::from(decoded(&changed).is_err());
            }
        }
        assert!(refused > whole.len());
        let twice = decoded(&whole.repeat(2)).unwrap_err();
        assert!(twice.to_string().contains("second automaton"));
    }
}

#[test]
fn openfst_agrees_on_automata_with_empty_transitions() {
    let shell = Shell::new();
    if !shell.has("fstcompile", "the comparison with OpenFst") {
        return;
    }
    shell.write("a.txt.syms", "<eps> 0\na 1\nb 2\n");
    let (random, alphabet) = (&mut Random::new(2, 0), "ab".parse().unwrap());
    for _ in 0..10 {
        let raw = Raw::random(random, &["0", "1", "2", "5"]);
        let mut text = "0 0 1 1 9\n".to_owned();
        for (source, letter, target, weight) in &raw.arcs {
            let label = letter.map_or(0, |letter| letter.index() + 1);
            text += &format!("{source} {target} {label} {label} {weight}\n");
        }
        shell.write("a.txt", format!("{text}{} 0.5\n", raw.states - 1));
        shell.expect(
            0,
            "fstcompile a.txt | fstsymbols --isymbols=a.txt.syms | fstarcsort > vector.fst &&
             fstconvert --fst_type=const vector.fst const.fst &&
             fstconvert --fst_type=const --fst_align vector.fst aligned.fst &&
             fstrmepsilon vector.fst | gzip > removed.fst.gz",
        );
        let mut expected = Vec::new();
        for word in reference::words(&alphabet, 2) {
            shell.write("word.txt", crate::peers::chain(&word));
            let script =
                "fstcompile word.txt | fstcompose - vector.fst | fstshortestdistance --reverse";
            let distances = shell.expect(0, script);
            expected.push(
                distances
                    .split_whitespace()
                    .nth(1)
                    .map(|first| first.parse().unwrap()),
            );
        }
        for name in [
            "a.txt",
            "vector.fst",
            "const.fst",
            "aligned.fst",
            "removed.fst.gz",
        ] {
            let import = Automaton::open(shell.path(name), &limits()).unwrap();
            assert_eq!(values(&import.automaton, 2), expected, "{name}\n{text}");
        }
    }
}

#[test]
fn openfst_works_on_our_file_and_its_other_kinds_are_named() {
    let shell = Shell::new();
    if !shell.has("fstcompile", "the comparison with OpenFst") {
        return;
    }
    let script = "subcount encode '2[ab] - [ba]' --to fst | fstminimize | fstreverse |
        subcount automaton recover - --strict";
    assert!(shell.expect(0, script).contains("-[ab] + 2[ba]"));

    shell.write("t.txt", "0 1 1 2 3\n1\n");
    shell.write("in.syms", "<eps> 0\na 1\n");
    shell.write("out.syms", "<eps> 0\nx 1\ny 2\n");
    shell.expect(
        0,
        "fstcompile t.txt | fstsymbols --isymbols=in.syms --osymbols=out.syms > t.fst",
    );
    shell.refuses("subcount automaton info t.fst", "--project");
    for (side, word) in [("input", "a"), ("output", "y")] {
        let report = shell.json(
            0,
            &format!("subcount automaton eval t.fst {word} --project {side}"),
        );
        assert_eq!(report["values"][0], "3");
    }
    shell.refuses(
        "fstcompile --arc_type=log t.txt | subcount automaton info -",
        "`log`",
    );
    shell.refuses(
        "fstconvert --fst_type=edit t.fst | subcount automaton info -",
        "`edit`",
    );
}

#[test]
fn a_solver_gets_a_binary_file_and_a_reduction_may_print_one() {
    let shell = Shell::new();
    shell.write("solve.sh", "subcount automaton bounded \"$1\" | head -n 1");
    let flags = "--cases 5 --alphabet ab --length 2";
    shell.expect(
        0,
        &format!("subcount fuzz --to fst --solver 'sh solve.sh {{}}' {flags}"),
    );
    shell.write("reduce.sh", "subcount encode \"$1\" --to fst");
    shell.expect(
        0,
        &format!("subcount fuzz --reduction 'sh reduce.sh {{}}' {flags}"),
    );
}

#[test]
fn a_const_file_from_openfst_opens_without_openfst() {
    let import = Automaton::open(project("fixtures/exchange/const.fst"), &limits()).unwrap();
    let (expected, _) = exported("2[ab] - [ba] + 3[]");
    assert_eq!(values(&import.automaton, 4), values(&expected, 4));
}
