//! Scalar arithmetic as a graph. A whole model, its densities included, is written as [`Term`]s, so
//! that conditionals, other parameterisations and gradients all come by rewriting them.

pub mod expansion;
pub mod matrix;
mod operations;
pub mod program;
mod simplify;
mod terms;
mod value;

pub use operations::Op;
pub use terms::{Id, Known, Term, Terms};
pub use value::Value;
