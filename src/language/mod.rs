//! The BUGS language, from text to samplers. `docs/language.md` describes it.
//!
//! text ─ `syntax` ─ `build` ─ `graph` ─ `structures` ─ `rewrites` ─ `moves` ─ `strategies` ─ `sampler` ─ `program`
//!
//! `docs/architecture.md` follows one model along that line. The page itself needs only `source`,
//! `description` and `fault`, which are plain data, so the rest is left out of its module.

mod algebra;
mod build;
mod compiled;
pub mod derived;
mod describe;
pub mod description;
mod diagram;
pub mod fault;
mod functions;
pub mod geweke;
mod graph;
mod inits;
pub mod inspect;
mod jags_code;
mod laws;
mod levels;
mod limits;
mod mistake;
mod monitors;
mod moves;
mod page;
mod planes;
mod program;
mod rewrites;
mod sampler;
pub mod source;
mod spelling;
mod strategies;
mod structures;
mod syntax;
#[cfg(test)]
mod tests;
mod values;
mod warnings;

pub use compiled::{Compiled, Request};
pub use sampler::scan::sampler;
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
    let table = values::Table::new(vec![sheet], &[], syntax::parse(model).ok().as_ref())?;
    Ok(Data { table: Some(table), ..Data::default() })
}

/// Whether a text has a model's block, as data never do.
pub fn is_model(text: &str) -> bool {
    syntax::wrapping::has_model(text)
}
