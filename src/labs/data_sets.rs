//! The data sets in `data/`, with their credits.

use crate::{data::Table, engine::DataSet};

/// A data set made of the named columns of a file, or of all its columns.
macro_rules! bundled {
    ($id:literal, $name:literal, $file:literal $(, $column:literal)*; $credit:expr) => {
        DataSet {
            id: $id,
            name: $name,
            credit: $credit,
            knobs: &[],
            load: |_| Table::bundled(include_str!(concat!("../../data/", $file)), &[$($column),*]),
        }
    };
}

pub const NEWCOMB: DataSet = bundled!("newcomb", "Newcomb’s light (n = 66)", "newcomb.csv";
    "Passage times of light, measured by Newcomb in 1882; from Stigler (1977).");
pub const DARWIN: DataSet = bundled!("darwin", "Darwin’s maize (n = 15)", "darwin.csv";
    "Height differences of crossed and self-fertilised plants; Darwin (1876), Fisher (1935).");
pub const CHEM: DataSet = bundled!("chem", "Copper in flour (n = 24)", "chem.csv";
    "Copper in wholemeal flour, in ppm; Analytical Methods Committee (1989).");
pub const STACKLOSS: DataSet = bundled!("stackloss", "Stack loss (n = 21, p = 4)", "stackloss.csv";
    "Twenty-one days of a plant that oxidises ammonia; Brownlee (1960).");

const STAND_IN: &str = "Simulated. It stands in for Meng & van Dyk’s sample, which is unpublished.";
pub const T1: DataSet = bundled!("t1", "Simulated t₁ (n = 100)", "t-simulated.csv", "t1"; STAND_IN);
pub const T2: DataSet = bundled!("t2", "Simulated t₂ (n = 100)", "t-simulated.csv", "t2"; STAND_IN);
pub const T4: DataSet = bundled!("t4", "Simulated t₄ (n = 100)", "t-simulated.csv", "t4"; STAND_IN);
pub const T9: DataSet = bundled!("t9", "Simulated t₉ (n = 100)", "t-simulated.csv", "t9"; STAND_IN);
