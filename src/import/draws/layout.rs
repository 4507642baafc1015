//! What the user has said of how a table holds its draws.

use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// What a column may be, other than a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Part {
    Chain,
    Counter,
    Warmup,
    Weight,
    LogWeight,
    /// In long format, the variable that a row is of, and its value.
    Name,
    Value,
}

impl Part {
    /// Each with its word in a flag, and its label on the page.
    pub const ALL: [(Self, &str, &str); 7] = [
        (Self::Chain, "chain", "Chain"),
        (Self::Counter, "counter", "Counter"),
        (Self::Warmup, "warmup", "Warm-up flag"),
        (Self::Weight, "weight", "Weight"),
        (Self::LogWeight, "log-weight", "Log weight"),
        (Self::Name, "name", "Long format: names"),
        (Self::Value, "value", "Long format: values"),
    ];
}

/// Whatever it leaves unsaid is worked out.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Layout {
    /// The name of the column that has each part, or `None` if none has.
    pub columns: BTreeMap<Part, Option<String>>,
    /// Whether numbered columns are chains.
    pub side_by_side: Option<bool>,
}
