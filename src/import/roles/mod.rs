//! Which of a file's columns plays which of a lab's roles, and the table that they make.
//!
//! A file uses only those in the groups above its own, which a test checks.

// The roles that only a file has, and a column as numbers.
mod coding;
mod stand_ins;

// Who has which role, and what a name or a flag means.
mod assignment;
mod flags;
pub(super) mod vocabulary;

// What the files below work on, and what they require of it.
mod casting;
mod checks;

// The special forms in which data come.
mod binomial;
mod frequency;
mod survival;

// What follows from an assignment.
mod doubts;
mod table;

// An assignment from the columns alone.
mod guess;

// An assignment from what the user has said.
mod columns;

pub use assignment::Assignment;
pub(super) use casting::Casting;
pub use columns::Columns;
pub(super) use table::make as make_table;
