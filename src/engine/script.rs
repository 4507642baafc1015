//! What a lab supplies so that its samplers can be written out in R and Python.

/// The templates hold sections, headed `#: imports`, `#: setup`, `#: start`, `#: record`, or `#: step a|b` for
/// the steps `a` and `b`. A setup that is headed likewise is only for those steps.
///
/// A line that ends in `#? a|b c` is kept only if `c`, and `a`
/// or `b`, are among the sampler's steps and `flags`.
pub struct Script {
    pub r: &'static str,
    pub python: &'static str,
    /// The data and knobs, by the names that the templates use. Unused ones are left out.
    pub inputs: Vec<(&'static str, Input)>,
    pub flags: Vec<&'static str>,
}

pub enum Input {
    Number(f64),
    Vector(Vec<f64>),
    /// By columns.
    Matrix(Vec<Vec<f64>>),
}

/// The first module writes no scripts, so it leaves their text out.
#[inline(always)]
pub const fn template(text: &'static str) -> &'static str {
    if cfg!(first_module) { "" } else { text }
}
