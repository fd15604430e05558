//! The report of `range`.

use std::fmt;

use serde::{Serialize, Serializer};
use subcount_core::Number;
use subcount_potentials::{Extreme, Rate};

use super::answer::Outcome;
use super::phrases;
use super::setting::Setting;

/// How large and how small a function gets.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Range {
    /// The domain and the alphabet.
    pub setting: Setting,
    /// The extremes and the extreme growth rates.
    pub range: subcount_potentials::Range,
}

impl Outcome for Range {
    fn notes_mut(&mut self) -> &mut Vec<String> {
        &mut self.setting.notes
    }
}

impl fmt::Display for Range {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let alphabet = self.setting.alphabet();
        write!(out, "range {}", self.setting.with_caution(true))?;
        for (side, extreme) in [("minimum", &self.range.min), ("maximum", &self.range.max)] {
            match extreme {
                Some(Extreme { value, word, .. }) => write!(
                    out,
                    "\n  {side} {value}, on {}",
                    phrases::word(alphabet, word)
                )?,
                None => write!(out, "\n  no {side}")?,
            }
        }
        for (side, rate) in [
            ("least", &self.range.min_rate),
            ("greatest", &self.range.max_rate),
        ] {
            if let Some(Rate { value, cycle, .. }) = rate {
                let cycle = phrases::word(alphabet, cycle);
                write!(
                    out,
                    "\n  {side} growth {value} for each letter, by repeating {cycle}"
                )?;
            }
        }
        Ok(())
    }
}

#[derive(Serialize)]
struct Members<'a> {
    min: Option<OnWord>,
    max: Option<OnWord>,
    min_rate: Option<OnCycle>,
    max_rate: Option<OnCycle>,
    #[serde(flatten)]
    setting: &'a Setting,
}

#[derive(Serialize)]
struct OnWord {
    value: Number,
    word: String,
}

#[derive(Serialize)]
struct OnCycle {
    value: Number,
    cycle: String,
}

impl Serialize for Range {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let alphabet = self.setting.alphabet();
        let on_word = |extreme: &Extreme| OnWord {
            value: extreme.value.clone(),
            word: alphabet.spell(&extreme.word),
        };
        let on_cycle = |rate: &Rate| OnCycle {
            value: rate.value.clone(),
            cycle: alphabet.spell(&rate.cycle),
        };
        let members = Members {
            min: self.range.min.as_ref().map(on_word),
            max: self.range.max.as_ref().map(on_word),
            min_rate: self.range.min_rate.as_ref().map(on_cycle),
            max_rate: self.range.max_rate.as_ref().map(on_cycle),
            setting: &self.setting,
        };
        members.serialize(serializer)
    }
}
