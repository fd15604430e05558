//! The linear representations that Walnut writes for Maple. The value of x₁…xₙ is v·M_x₁·…·M_xₙ·w.
//!
//! ```text
//! v := Vector[row]([1,0]);
//! M_n_0 := Matrix([[1,1],[0,0]]);
//! M_n_1 := Matrix([[0,0],[0,2]]);
//! w := Vector[column]([0,1]);
//! for i from 1 to Size(v)[2] do v := v.M_n_0; od;
//! ```
//!
//! The last line [pads](super::padding) the number with zeros. Any other statement of Maple
//! could change the values too, so it is refused.

use subcount_core::read::Fault;
use subcount_core::{Limits, Number, brief};
use subcount_linear::Sparse;

use super::padding::pad;
use crate::format::collect::{Collected, Collector};
use crate::model::semiring::Semiring;

/// Whether a file that starts with this line is Maple.
pub(in crate::format) fn starts_maple(line: &str) -> bool {
    let mut scanner = Scanner(line);
    match scanner.word() {
        "with" => scanner.eat("("),
        "restart" => scanner.eat(";") || scanner.eat(":"),
        _ => scanner.eat(":="),
    }
}

pub(in crate::format) fn read(text: &str, limits: &Limits) -> Result<Collected, Fault> {
    let mut reader = MapleReader {
        scanner: Scanner(text),
        collector: Collector::new(Semiring::SumProduct, text, limits),
        size: None,
        defined: Vec::new(),
        variables: None,
        loops: Vec::new(),
    };
    while !reader.scanner.is_at_end() {
        reader.statement()?;
    }
    for name in ["v", "w"] {
        if !reader.defined.contains(&name) {
            return Err(Fault::new(
                text,
                format!("this file never defines the vector {name}"),
            ));
        }
    }
    if reader.variables.is_none() {
        return Err(Fault::new(
            text,
            "this file defines no matrix such as M_n_0",
        ));
    }
    let mut collected = reader.collector.finish()?;
    for digits in reader.loops {
        let zero = collected.automaton.alphabet.letter(digits);
        let zero = zero.expect("its matrix was defined");
        let note = pad(&mut collected.automaton, zero, limits)
            .map_err(|error| Fault::from_error(digits, error))?;
        collected.notes.extend(note.map(str::to_owned));
    }
    Ok(collected)
}

struct MapleReader<'a> {
    scanner: Scanner<'a>,
    collector: Collector<'a>,
    /// The number of states, which the first list fixes.
    size: Option<usize>,
    /// The names of the vectors that have been defined: `v`, `w` or both.
    defined: Vec<&'a str>,
    /// What the names of the matrices start with, such as `M_n`.
    variables: Option<&'a str>,
    /// For each `for` loop, the letter by whose matrix it multiplies v.
    loops: Vec<&'a str>,
}

impl<'a> MapleReader<'a> {
    fn statement(&mut self) -> Result<(), Fault> {
        let name = self.scanner.word();
        match name {
            "restart" => {}
            "with" => {
                self.scanner.expect(&["("])?;
                self.scanner.word();
                self.scanner.expect(&[")"])?;
            }
            "for" => self.for_loop()?,
            "v" => self.collector.initial = self.vector(name, "row")?,
            "w" => self.collector.finals = self.vector(name, "column")?,
            _ if name.starts_with("M_") => self.matrix(name)?,
            _ => {
                return Err(Fault::new(
                    name,
                    "of Maple, only what Walnut writes is read: v, w, matrices such as M_n_0, and \
                     the loop that adjusts v",
                ));
            }
        }
        self.scanner.end_statement()
    }

    fn vector(&mut self, name: &'a str, shape: &str) -> Result<Sparse<Number>, Fault> {
        if self.defined.contains(&name) {
            return Err(Fault::new(name, format!("{name} is defined twice")));
        }
        self.defined.push(name);
        self.scanner
            .expect(&[":=", "Vector", "[", shape, "]", "("])?;
        let entries = self.list()?;
        self.scanner.expect(&[")"])?;
        Ok(entries)
    }

    fn matrix(&mut self, name: &'a str) -> Result<(), Fault> {
        let digits = self.digits_of(name)?;
        if self.collector.has_letter(digits) {
            return Err(Fault::new(
                name,
                format!("{} is defined twice", brief(name)),
            ));
        }
        let letter = self.collector.letter(digits, name)?;
        self.scanner.expect(&[":=", "Matrix", "(", "["])?;
        let mut rows = 0;
        while rows == 0 || self.scanner.eat(",") {
            for (target, weight) in self.list()? {
                self.collector
                    .transition((rows, target), Some(letter), weight, name)?;
            }
            rows += 1;
        }
        self.scanner.expect(&["]", ")"])?;
        if self.size != Some(rows) {
            return Err(Fault::new(
                name,
                format!("this matrix has {rows} rows, so it is not square"),
            ));
        }
        Ok(())
    }

    /// The letter of a matrix: `0` for `M_n_0`, and `0_1` for `M_i_n_0_1`.
    fn digits_of(&mut self, name: &'a str) -> Result<&'a str, Fault> {
        let parts = name.rsplit('_');
        // The name is M, then k variables, then k digits. A variable's name may itself end in `_1`,
        // so at most half of the parts after M are digits.
        let most = ((parts.clone().count() - 1) / 2).max(1);
        let values = parts
            .take(most)
            .take_while(|part| part.parse::<i64>().is_ok());
        let length: usize = values.map(|value| value.len() + 1).sum();
        if length == 0 {
            return Err(Fault::new(
                name,
                "the name of a matrix ends in its digit, as in M_n_0",
            ));
        }
        let (variables, digits) = name.split_at(name.len() - length);
        let first = *self.variables.get_or_insert(variables);
        if first != variables {
            let cause = format!(
                "the other matrices have names that start with {}_",
                brief(first)
            );
            return Err(Fault::new(name, cause));
        }
        Ok(&digits[1..])
    }

    /// The entries other than 0 of a list that has one for each state.
    fn list(&mut self) -> Result<Sparse<Number>, Fault> {
        self.scanner.expect(&["["])?;
        let start = self.scanner.0;
        let (mut entries, mut length) = (Vec::new(), 0);
        while length == 0 || self.scanner.eat(",") {
            let written = self
                .scanner
                .take(|c| c.is_ascii_alphanumeric() || "+-./".contains(c));
            if written != "0" {
                entries.push((length, self.collector.numbers.read(written)?));
            }
            if self.size.is_none() {
                self.collector.state(&length.to_string());
            }
            length += 1;
        }
        self.scanner.expect(&["]"])?;
        let size = *self.size.get_or_insert(length);
        if size != length {
            return Err(Fault::new(
                start,
                format!("this list has {length} entries, and the first has {size}"),
            ));
        }
        Ok(entries)
    }

    fn for_loop(&mut self) -> Result<(), Fault> {
        let counter = self.scanner.word();
        self.scanner
            .expect(&["from", "1", "to", "Size", "(", "v", ")", "[", "2", "]"])?;
        self.scanner.expect(&["do", "v", ":=", "v", "."])?;
        let name = self.scanner.word();
        let digits = self.digits_of(name)?;
        if !self.collector.has_letter(digits) || !self.defined.contains(&"v") {
            return Err(Fault::new(
                counter,
                "this loop comes before v or its matrix is defined",
            ));
        }
        self.loops.push(digits);
        let _ = self.scanner.eat(";") || self.scanner.eat(":");
        if self.scanner.eat("end") {
            self.scanner.expect(&["do"])
        } else {
            self.scanner.expect(&["od"])
        }
    }
}

/// The text that is left.
struct Scanner<'a>(&'a str);

impl<'a> Scanner<'a> {
    fn skip_blanks(&mut self) {
        self.0 = self.0.trim_start();
        while self.0.starts_with('#') {
            self.0 = self
                .0
                .trim_start_matches(|c| c != '\n' && c != '\r')
                .trim_start();
        }
    }

    fn is_at_end(&mut self) -> bool {
        self.skip_blanks();
        self.0.is_empty()
    }

    fn take(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        self.skip_blanks();
        let (taken, rest) = self
            .0
            .split_at(self.0.find(|c| !belongs(c)).unwrap_or(self.0.len()));
        self.0 = rest;
        taken
    }

    /// Takes a name or a keyword. It may have a `-`, since a digit can be negative, as in `M_n_-1`.
    fn word(&mut self) -> &'a str {
        self.take(|c| c.is_alphanumeric() || c == '_' || c == '-')
    }

    fn eat(&mut self, symbol: &str) -> bool {
        self.skip_blanks();
        let Some(rest) = self.0.strip_prefix(symbol) else {
            return false;
        };
        self.0 = rest;
        true
    }

    fn expect(&mut self, symbols: &[&str]) -> Result<(), Fault> {
        for symbol in symbols {
            if !self.eat(symbol) {
                return Err(Fault::new(
                    self.0,
                    format!("expected `{symbol}`, as Walnut writes it"),
                ));
            }
        }
        Ok(())
    }

    fn end_statement(&mut self) -> Result<(), Fault> {
        if self.is_at_end() || self.eat(":") {
            return Ok(());
        }
        self.expect(&[";"])
    }
}
