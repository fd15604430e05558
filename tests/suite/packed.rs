//! Files that are compressed, or are no text at all.

use crate::support::shell::Shell;

#[test]
fn every_reader_unpacks_gzip() {
    let shell = Shell::new();
    shell.expect(
        0,
        "printf 'ab\\t1\\n' | gzip > t.gz; printf 'ba\\t-1\\n' | gzip >> t.gz",
    );
    shell.expect(
        0,
        "subcount check t.gz --certificate c.json && subcount check - < t.gz",
    );
    shell.expect(0, "gzip c.json && subcount verify c.json.gz t.gz");
    shell.expect(
        0,
        "subcount encode t.gz | gzip | subcount automaton bounded -",
    );
    let report = shell.json(0, "echo abab | gzip | subcount eval t.gz --text -");
    assert_eq!(report["values"][0], "1");
}

#[test]
fn zero_bytes_after_a_member_are_padding() {
    let shell = Shell::new();
    let padded = |rows: &str| format!("printf '{rows}' | gzip; head -c 70000 /dev/zero");
    let (first, second) = (padded("ab,1\\n"), padded("ba,-1\\n"));
    shell.expect(
        0,
        &format!("({first}; {second}) > t.gz; subcount check t.gz"),
    );
    let automaton = padded("0 0 a a 1\\n0\\n");
    shell.expect(1, &format!("({automaton}) | subcount automaton bounded -"));
    shell.refuses("(cat t.gz; echo ab,1) | subcount check -", "damaged");
}

#[test]
fn gzip_that_is_cut_or_too_large_is_refused() {
    let shell = Shell::new();
    shell.expect(
        0,
        "yes 'ab,1' | head -n 5000 | gzip > t.gz; head -c 40 t.gz > cut.gz",
    );
    shell.refuses("subcount check cut.gz", "cut short or damaged");
    shell.refuses(
        "subcount check t.gz --limit unpacked=24999",
        "--limit unpacked=",
    );
    shell.expect(1, "subcount check t.gz --limit unpacked=25000");
    shell.refuses("gzip < t.gz | subcount check -", "compressed twice");
}

#[test]
fn a_binary_file_is_named_and_never_quoted() {
    let shell = Shell::new();
    let files: [(&[u8], &str); 6] = [
        (b"PK\x03\x04SECRET", "CSV"),
        (b"\xd0\xcf\x11\xe0SECRET", "CSV"),
        (b"%PDF-1.7\nSECRET", "PDF"),
        (b"BZh91AY&SYSECRET", "bzip2"),
        (b"\x93NUMPY\x01\0SECRET", "NumPy"),
        (b"SECRET\x01\xff\x02", "a binary file"),
    ];
    for (bytes, named) in files {
        shell.write("file", bytes);
        for command in [
            "check file",
            "automaton info file",
            "eval '[a]' --text file",
        ] {
            let done = shell.run(&format!("subcount {command}"));
            assert_eq!(done.code, 2, "{done:?}");
            assert!(done.errors.contains(named), "{done:?}");
            assert!(!done.errors.contains("SECRET"), "{done:?}");
        }
    }
}
