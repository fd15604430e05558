//! Writes an automaton in any format.

use subcount_core::{Limits, Result};

use super::{Export, Format, awali, cra, native, openfst, sage, vcsn, walnut};
use crate::model::automaton::Automaton;

impl Automaton {
    /// Writes the automaton in `format`.
    ///
    /// # Errors
    /// If the format has no such semiring or no such letters.
    pub fn export(&self, format: Format, limits: &Limits) -> Result<Export> {
        self.require_writable(limits)?;
        match format {
            Format::Json => Ok(Export::new(native::write(self), None)),
            Format::Dot => self.picture(&[], limits),
            Format::Daut => Ok(Export::new(
                vcsn::write_daut(self),
                vcsn::warning(self, limits),
            )),
            Format::Awali => awali::write(self, limits),
            Format::OpenFst | Format::Fst => openfst::write(self, format, limits),
            Format::Sage => Ok(Export::new(sage::write(&*self.as_series(limits)?), None)),
            Format::Cra => Ok(Export::new(
                cra::write_text(&*self.with_registers(limits)?),
                None,
            )),
            Format::Walnut => walnut::write(self, limits),
            Format::Maple | Format::Expression => Err(format.read_only_error()),
        }
    }
}
