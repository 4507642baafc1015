//! Arithmetic on columns, as a graph.
//!
//! A [`Term`] is a column with a row for each turn of a loop. One with a single row goes with a
//! column of any length. A whole model is written as terms, densities included, so that
//! conditionals, other parameterisations and gradients all come by rewriting them.

mod columns;
pub mod expansion;
mod expr;
mod known;
mod operations;
pub mod routines;
mod rows;
mod simplify;
pub mod special;
mod stacking;
mod store;
mod substitution;
mod sums;
mod tabulated;
mod terms;
mod value;

pub use expr::Expr;
pub use known::Known;
#[cfg(test)]
pub use operations::Operand;
pub use operations::{Loop, Op, Operation};
pub use rows::{Partition, Rows, at_row};
pub use simplify::picked;
pub use store::{Id, Kind, Store, Variables};
pub use substitution::{PlacesRead, Substitution};
pub use sums::Addend;
pub use terms::{Applied, Term, Terms};
pub use value::Value;
