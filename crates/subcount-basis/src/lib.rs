//! The methods that decide boundedness by rewriting a function in a basis, and what those bases
//! give.
//!
//! [`shorthand`], [`naive`], [`debruijn`] and [`peel`] check each other, so none of them uses
//! another.
//!
//! This is an inner crate with no promise of stability. Depend on `subcount` instead.

pub mod debruijn;
pub mod naive;
pub mod peel;
pub mod shorthand;
pub mod span;
