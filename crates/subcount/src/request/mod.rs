//! The one layer under every front end. It makes no promise of stability.
//!
//! A request is a command with its options, as a type that serde can read. It holds the defaults,
//! the names and the conflicts of those options, reads its input through a [`Host`], and gives a
//! report or a value. So a front end only spells a request, and shows or saves the reply.
//!
//! ```json
//! {"check": {"functions": ["[ab] - [ba]"], "reading": {"alphabet": "abc"}, "method": "naive"}}
//! ```
//!
//! A message names an option by the command's flag, which a front end may respell.

pub mod automaton;
pub mod bases;
#[cfg(feature = "fuzz")]
pub mod cases;
mod chain;
mod choice;
mod dispatch;
pub mod file_names;
mod formula;
pub mod function;
mod host;
mod limits;
pub mod making;
mod output;
mod reading;
mod reply;
mod restriction;
pub mod substitution;
mod words;

pub use choice::Choice;
pub use dispatch::Request;
pub use formula::{Formula, Operand, read_formulas, read_problem};
pub use host::{Ask, Certified, Given, Held, Host, Proof};
pub use limits::{advice_on_limit, limit_named, limits_of, require_matrices};
pub use output::Output;
pub use reading::{Att, Labels, Reading};
pub use reply::{Reply, Report};
pub use restriction::Restriction;
pub use subcount_automata::plain_dot;
pub use subcount_core::error::{invalid, unknown};
pub use subcount_core::read::{Coefficient, Entries, Numbers, source_of_letters};
pub use words::{Spelling, WordList};
