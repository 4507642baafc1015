//! How large a model may be. `docs/language.md` states these.

use crate::plot::number::grouped;

pub const MOST_MODEL_BYTES: usize = 200_000;
pub const MOST_DATA_BYTES: usize = 50_000_000;
pub const LONGEST_NAME: usize = 100;
/// Of brackets and loops within one another.
pub const MOST_NESTING: usize = 50;
/// Of operations that each take the result of the last, in one expression.
pub const MOST_CHAINED: usize = 300;
pub const MOST_NODES: usize = 3_000_000;
/// In all arrays together.
pub const MOST_ELEMENTS: usize = 10_000_000;
pub const MOST_TERMS: usize = 40_000_000;
/// Elementary steps of compiling.
pub const MOST_WORK: usize = 400_000_000;

/// On the page every worker compiles its own copy, so a model may have only so many nodes there, and
/// take only one part in so many of the two limits above.
pub const IS_IN_TAB: bool = cfg!(target_arch = "wasm32");
pub const MOST_NODES_IN_TAB: usize = 1_000_000;
pub const SHARE_HERE: usize = if IS_IN_TAB { 4 } else { 1 };

/// A model that takes one part in so many of either, as written, is compiled in no further forms.
/// Together those can cost several times as much.
pub const SHARE_FOR_MORE_FORMS: usize = 16;

pub fn beyond(limit: usize, what: &str) -> String {
    format!("more than {} {what}, which is the limit", grouped(limit as u64))
}
