//! The workbench's figures: results in, marks out. No browser is needed to make or test one.

pub mod convergence;
pub mod distribution;
pub mod fit;
pub mod mixing;
pub mod plane;
pub mod prior_map;
pub mod sweep;
pub mod trace;

use crate::plot::figure::Figure;

/// A figure, or what to say in its place.
pub type Drawn = Result<Figure, String>;
