//! Tests of subcount as a whole. They are one program, so that it is linked once.

mod automata;
mod bases;
mod bavard;
mod binary;
mod checking;
mod command_line;
mod converting;
mod corpus;
mod defects;
mod determinizing;
mod doubt;
mod empty;
mod equality;
mod exchange;
mod expressions;
mod faults;
mod files;
mod formats;
mod fuzzed_automata;
mod general;
mod growth;
mod hosting;
mod imports;
mod layers;
mod library;
mod limits;
mod manual;
mod moduli;
mod numbers;
mod operations;
mod options;
mod oracle;
mod outside;
mod packed;
mod patterns;
mod peers;
mod product;
mod radii;
mod ranges;
mod reading;
mod registers;
#[allow(
    deprecated,
    reason = "a program written against 1.0.0 is never changed"
)]
mod release_1_0;
mod requests;
mod shorthand_form;
mod spellings;
mod stopping;
mod streaming;
mod substitutions;
mod support;
mod text;
