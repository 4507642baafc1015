//! The BUGS language, from text to samplers. `docs/language.md` describes it.
//!
//! `syntax` and `values` read the texts, `graph` unrolls them into `algebra`'s terms, and `sampler`
//! turns those into updates. The page itself needs only `source`, `description` and `fault`, which are
//! plain data, so the rest is left out of its module.

mod algebra;
mod compiled;
mod describe;
pub mod description;
mod diagram;
mod families;
pub mod fault;
mod functions;
mod graph;
mod inits;
mod limits;
mod monitors;
mod planes;
mod rewrite;
mod sampler;
mod scores;
pub mod source;
mod syntax;
#[cfg(test)]
mod tests;
mod values;
mod warnings;

pub use compiled::{Compiled, Request};
pub use sampler::scan::ModelScan;
pub use values::{Array, is_notation};

/// A number for a message.
fn shown(number: f64) -> String {
    match number {
        _ if number.is_nan() => "undefined".into(),
        _ if number.is_infinite() => "infinite".into(),
        _ => crate::plot::number::plain(number),
    }
}

/// Whether a model defines a name. `None` if it does not use it, or cannot be read.
pub fn mentions(model: &str, name: &str) -> Option<bool> {
    let tree = syntax::parse(model).ok()?;
    let variable = tree.names.iter().position(|own| own == name)?;
    Some(
        tree.data
            .relations
            .iter()
            .chain(&tree.model.relations)
            .any(|own| own.target.variable == variable),
    )
}

/// The arrays of some data. `None` if they cannot be read.
pub fn arrays(data: &str, order: Option<source::Order>) -> Option<Vec<Array>> {
    Some(values::read(data, fault::Part::Data, order).ok()?.sets.concat())
}

/// Whether a text has a `model {` block, as data never do.
pub fn is_model(text: &str) -> bool {
    text.split("model").skip(1).any(|rest| {
        rest.trim_start_matches(|own: char| own.is_whitespace() || own == ';').starts_with('{')
    })
}
