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
pub use values::{Array, Data, LENGTH, is_notation};

/// A number for a message.
fn shown(number: f64) -> String {
    match number {
        _ if number.is_nan() => "undefined".into(),
        _ if number.is_infinite() => "infinite".into(),
        _ => crate::plot::number::plain(number),
    }
}

fn uses(model: &syntax::Tree, name: &str) -> bool {
    model.names.iter().any(|used| used == name)
}

/// Whether a name is on the left of one of a model's relations.
fn defines(model: &syntax::Tree, name: &str) -> bool {
    let mut relations = model.data.relations.iter().chain(&model.model.relations);
    relations.any(|relation| model.names[relation.target.variable] == name)
}

/// Data as the compiler would read them for a model, which need not be sound.
pub fn read_data(
    text: &str,
    order: Option<source::Order>,
    model: &str,
) -> Result<Data, fault::Fault> {
    Data::read(text, order, syntax::parse(model).ok().as_ref())
}

/// The same, of a table that has been opened already.
pub fn read_sheet(sheet: crate::import::sheet::Sheet, model: &str) -> Result<Data, String> {
    let table = values::Table::new(sheet, &[], syntax::parse(model).ok().as_ref())?;
    Ok(Data { table: Some(table), ..Data::default() })
}

/// Whether a text has a `model {` block, as data never do.
pub fn is_model(text: &str) -> bool {
    text.split("model").skip(1).any(|rest| {
        rest.trim_start_matches(|next: char| next.is_whitespace() || next == ';').starts_with('{')
    })
}
