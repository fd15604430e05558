//! Tests of subcount as a whole. They are one program, so that it is linked once.

mod automata;
mod bases;
mod checking;
mod command_line;
mod corpus;
mod doubt;
mod faults;
mod files;
mod formats;
mod general;
mod layers;
mod library;
mod limits;
mod manual;
mod numbers;
mod options;
mod outside;
mod packed;
mod patterns;
mod peers;
mod reading;
mod release_1_0;
mod spellings;
mod stopping;
mod support;
mod text;
