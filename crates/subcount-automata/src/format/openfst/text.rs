//! Reads the AT&T text, in which a line is an arc or a final state.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashSet;
use subcount_core::read::Fault;
use subcount_core::{Letter, Limits, Number, brief};

use super::TRANSDUCER;
use super::columns::{Arc, Columns};
use super::float::is_rounded_float;
use super::labels::Labels;
use super::rows::{Row, Rows, Split, is_infinite, is_whole_number, whole_number};
use super::symbols::{EPSILON, SymbolTable, is_flag, shows_hfst};
use crate::format::collect::{Collected, Collector};
use crate::format::{AutomatonInput, Dialect, Side, letters};
use crate::model::semiring::Semiring;

/// The label of the arcs into k2's one final state. They read nothing.
const K2_END: &str = "-1";

pub(in crate::format) fn read(
    text: &str,
    table: Option<&SymbolTable>,
    input: &AutomatonInput,
    limits: &Limits,
) -> Result<Collected, Fault> {
    let mut collector = Collector::new(Semiring::MinPlus, text, limits);
    if let Some(table) = table {
        table.declare_in(&mut collector, text)?;
    }
    let rows = Rows::new(text, input.dialect)?;
    let dialect = input.dialect.or_else(|| shown_dialect(text, &rows, table));
    let has_letter_end = table.is_some_and(|table| table.number(K2_END).is_some());
    let is_k2 = dialect != Some(Dialect::Hfst) && !has_letter_end && has_shape_of_k2(&rows);
    let columns = if is_k2 && rows.arcs().all(|arc| arc.len() <= 4) {
        Columns::OneLabel
    } else {
        Columns::of(&rows, table, input, dialect, &mut collector)
    };
    let mut used = HashSet::default();
    for row in rows.arcs() {
        used.insert(kept_label(&columns.arc(&row)?, input.side));
    }
    let used: BTreeSet<&str> = used
        .into_iter()
        .filter(|&label| !is_k2 || label != K2_END)
        .collect();
    // The note on k2 covers its labels, which are numbered as OpenFst's are.
    let label_options = if is_k2 {
        &input.clone().with_dialect(Dialect::OpenFst)
    } else {
        input
    };
    let labels = Labels::of(&used, table, label_options, dialect, &mut collector);
    let may_dot_be_wildcard = table.is_none() && input.has_named_labels.is_none();
    if may_dot_be_wildcard && used.contains(".") && has_weights_of_python(&rows) {
        collector.note(
            "`.` was read as a letter, though in pyfoma it is a wildcard for the letters that the \
             file does not name; `--labels names` says that it is a letter",
        );
    }
    let has_scores = is_k2 && input.dialect.is_none();
    if has_scores {
        collector.note(
            "the label -1 into the one final state shows a file of k2, so its scores were negated \
             into costs; `--dialect openfst` keeps their signs, and with `hfst` -1 is a letter",
        );
    }
    let mut reader = Reader {
        collector,
        labels,
        columns,
        input,
        is_k2,
        has_scores,
        has_noted_rounding: false,
    };
    reader.choose_start(&rows, dialect)?;
    // As in OpenFst and HFST, a later final weight replaces an earlier one.
    let mut finals: BTreeMap<usize, Option<Number>> = BTreeMap::new();
    for row in rows.all() {
        if row.is_arc() {
            reader.arc(&row)?;
        } else {
            finals.insert(reader.state(row[0])?, reader.weight(row.get(1).copied())?);
        }
    }
    let has_arcs = rows.arcs().next().is_some();
    if !has_arcs && finals.len() > 1 {
        reader.collector.note(
            "each line was read as a final state with its weight, so there is no arc; an arc has \
             two states and a label",
        );
    } else if has_arcs && finals.is_empty() {
        reader.collector.note(
            "no line names a final state, so no word has a run; a line with only a state's number \
             makes it final",
        );
    }
    for (state, weight) in finals {
        if let Some(weight) = weight {
            reader.collector.finals.push((state, weight));
        }
    }
    reader.collector.finish()
}

/// The dialect, if the file has signs of one and none of the other.
fn shown_dialect(text: &str, rows: &Rows<'_>, table: Option<&SymbolTable>) -> Option<Dialect> {
    let mut shows_openfst = table.is_some() || !text.contains('\t');
    let mut has_sign_of_hfst = table.is_some_and(SymbolTable::is_from_hfst);
    for arc in rows.arcs() {
        let labels = &arc[2..arc.len().min(4)];
        shows_openfst |= arc.len() == 3 || labels.contains(&EPSILON);
        has_sign_of_hfst |=
            arc.split == Split::SurelyCells || labels.iter().any(|label| shows_hfst(label));
    }
    match (shows_openfst, has_sign_of_hfst) {
        (true, false) => Some(Dialect::OpenFst),
        (false, true) => Some(Dialect::Hfst),
        _ => None,
    }
}

/// Whether the last line is the one final state, which only the label −1 enters and nothing leaves.
fn has_shape_of_k2(rows: &Rows<'_>) -> bool {
    let Some(end) = rows.arcs().find(|arc| arc[2] == K2_END).map(|arc| arc[1]) else {
        return false;
    };
    let fits = |row: Row<'_>| match row[..] {
        [state] => state == end,
        [source, target, K2_END, ..] => source != end && target == end,
        [source, target, label, ..] => source != end && target != end && is_whole_number(label),
        _ => false,
    };
    rows.all().all(fits) && rows.all().last().is_some_and(|last| !last.is_arc())
}

/// Whether some weight is written as in `2.0`, which neither OpenFst nor HFST does.
fn has_weights_of_python(rows: &Rows<'_>) -> bool {
    rows.all()
        .any(|row| row.last().is_some_and(|last| last.ends_with(".0")))
}

fn kept_label<'a>(arc: &Arc<'a>, side: Option<Side>) -> &'a str {
    if side == Some(Side::Output) {
        arc.output
    } else {
        arc.input
    }
}

struct Reader<'a> {
    collector: Collector<'a>,
    labels: Labels<'a>,
    columns: Columns,
    input: &'a AutomatonInput,
    is_k2: bool,
    /// Whether the weights are k2's scores, which are negated to give min-plus costs.
    has_scores: bool,
    has_noted_rounding: bool,
}

impl Reader<'_> {
    fn choose_start(&mut self, rows: &Rows<'_>, dialect: Option<Dialect>) -> Result<(), Fault> {
        let Some(first) = rows.all().next().map(|row| row[0]) else {
            return Ok(());
        };
        let is_zero = |field: &str| field.parse() == Ok(0_u64);
        let readings_differ = !is_zero(first) && rows.all().any(|row| is_zero(row[0]));
        if dialect.is_none() && readings_differ {
            self.collector.note(&format!(
                "the start was taken to be {}, the state of the first line; `--dialect openfst` \
                 says so, and with `hfst` it is state 0",
                brief(first)
            ));
        }
        let start = self.state(if dialect == Some(Dialect::Hfst) {
            "0"
        } else {
            first
        })?;
        self.collector.initial.push((start, Number::ZERO));
        Ok(())
    }

    fn arc(&mut self, row: &Row<'_>) -> Result<(), Fault> {
        if row.split == Split::PerhapsCells && self.input.dialect.is_none() {
            self.collector.note(
                "the lines were split at tabs, so a label may be empty or have spaces; `--dialect \
                 hfst` says so, and `openfst` splits at spaces too",
            );
        }
        let ends = (self.state(row[0])?, self.state(row[1])?);
        let arc = self.columns.arc(row)?;
        let letter = self.letter(&arc)?;
        match self.weight(arc.weight)? {
            Some(weight) => self.collector.transition(ends, letter, weight, row[0]),
            None => Ok(()),
        }
    }

    /// The letter of `arc` on the side that is kept, or `None` for the empty word.
    fn letter(&mut self, arc: &Arc<'_>) -> Result<Option<Letter>, Fault> {
        let label = kept_label(arc, self.input.side);
        if self.is_k2 && label == K2_END {
            return Ok(None);
        }
        let name = self.labels.name(label)?;
        if arc.input != arc.output {
            // A flag diacritic forbids some paths even if its side is dropped. So it is looked up
            // only to raise the error.
            if let Some(flag) = [arc.input, arc.output]
                .into_iter()
                .find(|label| is_flag(label))
            {
                self.labels.name(flag)?;
            }
            let is_same = self
                .labels
                .name(arc.output)
                .is_ok_and(|output| output == name);
            if self.input.side.is_none() && !is_same {
                return Err(Fault::new(arc.output, TRANSDUCER));
            }
        }
        let Some(name) = name else {
            self.collector.has_dropped_epsilon |= letters::is_epsilon(label);
            return Ok(None);
        };
        self.collector.letter(&name, label).map(Some)
    }

    /// `01` and `1` are one state.
    fn state(&mut self, field: &str) -> Result<usize, Fault> {
        Ok(self
            .collector
            .state(&whole_number(field, "state")?.to_string()))
    }

    /// The weight in `field`, or 0 if there is no field. Returns `None` for +∞, the semiring's
    /// zero.
    fn weight(&mut self, field: Option<&str>) -> Result<Option<Number>, Fault> {
        let Some(field) = field else {
            return Ok(Some(Number::ZERO));
        };
        let as_cost = if self.has_scores {
            field.strip_prefix('-')
        } else {
            Some(field)
        };
        if as_cost.is_some_and(is_infinite) {
            return Ok(None);
        }
        let weight = self.collector.numbers.read_exact(field)?;
        if !self.has_noted_rounding && is_rounded_float(field, &weight) {
            self.has_noted_rounding = true;
            self.collector.note(&format!(
                "`{}` looks rounded, and was read as exactly that decimal; OpenFst's binary file \
                 holds its weights exactly",
                brief(field)
            ));
        }
        Ok(Some(if self.has_scores { -weight } else { weight }))
    }
}
