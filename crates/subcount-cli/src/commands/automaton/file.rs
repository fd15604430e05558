//! The argument that names an automaton, with the flags on how to read it.

use std::path::{Path, PathBuf};

use clap::Args;
use subcount::request::{self, Given};

use crate::flags::Att;

#[derive(Args)]
pub(crate) struct File {
    /// The automaton's file, or - for standard input
    #[arg(value_name = "A")]
    path: PathBuf,
    /// OpenFst's symbol table [default: A.syms, if that exists]
    #[arg(long, value_name = "FILE")]
    symbols: Option<PathBuf>,
    #[command(flatten)]
    att: Att,
}

impl File {
    /// The file, unless the automaton that is read lacks part of it.
    pub(super) fn replaceable(&self) -> Option<&Path> {
        (!self.att.drops_a_side()).then_some(&self.path)
    }

    pub(super) fn given(&self) -> Given {
        Given::File(self.path.clone())
    }

    pub(super) fn att(&self) -> request::Att {
        request::Att {
            symbols: self.symbols.clone().map(Given::File),
            ..self.att.options()
        }
    }
}
