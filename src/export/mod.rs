//! What the user takes away: draws, tables, pictures and code. `docs/files.md` gives the formats.

pub mod coda;
pub mod code;
mod draws;
mod latex;
pub mod picture;
pub mod summary;
#[cfg(test)]
mod tests;
