//! The views that a typed model has of its own. Their code comes with the compiler, so that the
//! page's first download has none of it.

use super::compiler::fetched;
use crate::engine::analysis::{Analysis, Reads};

pub static SUMMARY: Analysis =
    Analysis::new("summary", "Summary", Reads::EveryQuantity, |inputs| {
        (fetched()?.summary)(inputs)
    });

pub static DRIFT: Analysis =
    Analysis::new("drift", "Drift", Reads::ShownQuantity, |inputs| (fetched()?.drift)(inputs));

pub static GEWEKE: Analysis =
    Analysis::new("geweke", "Is this sampler right?", Reads::ShownQuantity, |inputs| {
        (fetched()?.geweke)(inputs)
    });
