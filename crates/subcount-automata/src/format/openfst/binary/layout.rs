//! Where a binary file keeps its parts.

use subcount_core::{Result, brief};

use super::bytes::Bytes;
use super::{HAS_INPUT_SYMBOLS, HAS_OUTPUT_SYMBOLS, STANDARD_ARCS, TABLE_MARK, is_binary};
use crate::format::openfst::SymbolTable;

const IS_ALIGNED: u32 = 4;
/// The property that OpenFst sets on the result of an operation that failed.
const IS_IN_ERROR: i64 = 4;
/// Stands for no start state, or for an unknown number of states.
const ABSENT: i64 = -1;
const ARC_SIZE: usize = 16;

/// The content of a file. Weights are the bits of `f32`s. The start and each arc's target are valid
/// indices into `finals`.
pub(super) struct Fst {
    pub(super) input_symbols: Option<SymbolTable>,
    pub(super) output_symbols: Option<SymbolTable>,
    pub(super) start: Option<usize>,
    /// The final weight of each state, which is +∞ if it is not final.
    pub(super) finals: Vec<u32>,
    pub(super) arcs: Vec<Arc>,
}

pub(super) struct Arc {
    pub(super) source: usize,
    pub(super) input: u32,
    pub(super) output: u32,
    pub(super) weight: u32,
    pub(super) target: usize,
}

impl Fst {
    pub(super) fn parse(bytes: &mut Bytes<'_>) -> Result<Fst> {
        let _mark = bytes.u32()?;
        let (kind, arc_type) = (text(bytes.string()?), text(bytes.string()?));
        let (version, flags, properties) = (bytes.u32()?, bytes.u32()?, bytes.i64()?);
        let (start, states, arcs) = (bytes.i64()?, bytes.i64()?, bytes.i64()?);
        if let Some(cause) = why_not_read(&kind, &arc_type, version, properties) {
            return Err(bytes.refused(&cause));
        }
        let mut table_if = |flag: u32| (flags & flag != 0).then(|| symbol_table(bytes)).transpose();
        let mut fst = Fst {
            input_symbols: table_if(HAS_INPUT_SYMBOLS)?,
            output_symbols: table_if(HAS_OUTPUT_SYMBOLS)?,
            start: usize::try_from(start).ok(),
            finals: Vec::new(),
            arcs: Vec::new(),
        };
        if kind == "vector" {
            fst.take_vector(bytes, states)?;
        } else {
            fst.take_const(bytes, states, arcs, version == 1 || flags & IS_ALIGNED != 0)?;
        }
        if is_binary(bytes.rest()) {
            return Err(
                bytes.refused("a second automaton follows the first; give each its own file")
            );
        }
        if !bytes.rest().is_empty() {
            return Err(bytes.damaged("the automaton ends, but more bytes follow"));
        }
        let mut mentioned = fst.arcs.iter().map(|arc| arc.target).chain(fst.start);
        if start < ABSENT || mentioned.any(|state| state >= fst.finals.len()) {
            return Err(bytes.damaged("the start or an arc names a state that is not there"));
        }
        Ok(fst)
    }

    /// Reads the body of a `vector` file, in which each state is followed by its arcs. If OpenFst
    /// wrote it to a pipe, `states` may be [`ABSENT`], and the states then run to the end.
    fn take_vector(&mut self, bytes: &mut Bytes<'_>, states: i64) -> Result<()> {
        let counted = (states != ABSENT)
            .then(|| bytes.room_for(states, 12, "states"))
            .transpose()?;
        while counted.map_or(!bytes.rest().is_empty(), |count| self.finals.len() < count) {
            let (weight, arcs) = (bytes.u32()?, bytes.i64()?);
            for _ in 0..bytes.room_for(arcs, ARC_SIZE, "arcs")? {
                self.arcs.push(arc(bytes, self.finals.len())?);
            }
            self.finals.push(weight);
        }
        Ok(())
    }

    /// Reads the body of a `const` file: all the states, each with the position and the number of
    /// its arcs, and then all the arcs.
    fn take_const(
        &mut self,
        bytes: &mut Bytes<'_>,
        states: i64,
        arcs: i64,
        is_aligned: bool,
    ) -> Result<()> {
        if is_aligned {
            bytes.align()?;
        }
        let (mut counts, mut total) = (Vec::new(), 0);
        for _ in 0..bytes.room_for(states, 20, "states")? {
            self.finals.push(bytes.u32()?);
            let (position, count, _empty_labels) = (bytes.u32()?, bytes.u32()?, bytes.i64()?);
            if i64::from(position) != total {
                return Err(bytes.damaged("a state's arcs do not follow those of the one before"));
            }
            total += i64::from(count);
            counts.push(count);
        }
        if total != arcs {
            return Err(bytes.damaged("the states do not have as many arcs as the header says"));
        }
        if is_aligned {
            bytes.align()?;
        }
        for (source, count) in counts.into_iter().enumerate() {
            for _ in 0..count {
                self.arcs.push(arc(bytes, source)?);
            }
        }
        Ok(())
    }
}

fn why_not_read(kind: &str, arc_type: &str, version: u32, properties: i64) -> Option<String> {
    if arc_type != STANDARD_ARCS {
        return Some(format!(
            "the arc type is `{}`; only `{STANDARD_ARCS}` is read, whose weights are min-plus",
            brief(arc_type)
        ));
    }
    match (kind, version) {
        ("vector", 2) | ("const", 1 | 2) if properties & IS_IN_ERROR != 0 => {
            Some("OpenFst has marked the automaton as the result of an error".to_owned())
        }
        ("vector", 2) | ("const", 1 | 2) => None,
        ("vector" | "const", _) => Some(format!(
            "the type `{kind}` has the unknown version {version}"
        )),
        _ => Some(format!(
            "the type is `{}`; `fstconvert --fst_type=vector` gives one that is read",
            brief(kind)
        )),
    }
}

fn arc(bytes: &mut Bytes<'_>, source: usize) -> Result<Arc> {
    let (input, output, weight) = (bytes.u32()?, bytes.u32()?, bytes.u32()?);
    if input.max(output).cast_signed() < 0 {
        return Err(bytes.damaged("a label is negative"));
    }
    Ok(Arc {
        source,
        input,
        output,
        weight,
        target: bytes.u32()? as usize,
    })
}

fn symbol_table(bytes: &mut Bytes<'_>) -> Result<SymbolTable> {
    if bytes.u32()? != TABLE_MARK {
        return Err(bytes.damaged("a symbol table should start"));
    }
    let (_name, _next_number, count) = (bytes.string()?, bytes.i64()?, bytes.i64()?);
    let mut table = SymbolTable::default();
    for _ in 0..bytes.room_for(count, 12, "symbols")? {
        let name = text(bytes.string()?);
        // No arc can have a negative label.
        if let Ok(number) = u64::try_from(bytes.i64()?) {
            table.add(&name, number);
        }
    }
    Ok(table)
}

/// A byte that is not UTF-8 is spelled as in OpenFst's own tables of bytes, as in `<0xe9>`.
fn text(bytes: &[u8]) -> String {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        for byte in chunk.invalid() {
            text += &format!("<{byte:#04x}>");
        }
    }
    text
}
