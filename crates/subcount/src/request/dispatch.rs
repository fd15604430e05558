//! The list of all requests, under the names by which serde reads them.

use serde::Deserialize;
use subcount_core::Result;

#[cfg(feature = "fuzz")]
use super::cases;
use super::host::{Ask, Host};
use super::reply::{IntoReply, Reply};
use super::{automaton, bases, function, making, substitution};

macro_rules! requests {
    ($($(#[$feature:meta])? $variant:ident($type:ty),)*) => {
        /// Any request. Its JSON is an object with one member, such as `automaton_info`.
        #[derive(Debug, Deserialize)]
        #[serde(rename_all = "snake_case")]
        #[allow(missing_docs, reason = "each variant is the request that it holds")]
        pub enum Request {
            $($(#[$feature])? $variant(Box<$type>),)*
        }

        impl Ask for Request {
            type Reply = Reply;

            fn ask(self, host: &mut dyn Host) -> Result<Reply> {
                match self {
                    $($(#[$feature])? Request::$variant(request) => Ok(request.ask(host)?.into_reply()),)*
                }
            }
        }
    };
}

requests! {
    Check(function::Check),
    Verify(function::Verify),
    Read(function::Read),
    Convert(function::Convert),
    Eval(function::Eval),
    Range(function::Range),
    Span(function::Span),
    Crosscheck(function::Crosscheck),
    Defect(function::Defect),
    Bavard(function::Bavard),
    Encode(function::Encode),
    Substitute(substitution::Substitute),
    Basis(bases::Basis),
    Normalize(bases::Normalize),
    AutomatonBounded(automaton::Bounded),
    AutomatonVerify(automaton::Verify),
    AutomatonRange(automaton::Range),
    AutomatonGrowth(automaton::Growth),
    AutomatonRecover(automaton::Recover),
    AutomatonEval(automaton::Eval),
    AutomatonInfo(automaton::Info),
    AutomatonEquiv(automaton::Equiv),
    AutomatonWrite(automaton::Write),
    AutomatonRead(making::Read),
    AutomatonBuild(making::Build),
    AutomatonCombine(making::Combine),
    AutomatonTransform(making::Transform),
    AutomatonScale(making::Scale),
    #[cfg(feature = "fuzz")]
    Generate(cases::Generate),
    #[cfg(feature = "fuzz")]
    Fuzz(cases::Fuzz),
}
