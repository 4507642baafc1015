//! `mixwell code`.

use super::{Failure, options::Options};
use crate::export::code::{self, Language};
use clap::{
    Args,
    builder::{PossibleValuesParser, TypedValueParser},
};
use std::io::Write;

#[derive(Args)]
pub struct Code {
    /// Base R, or Python with NumPy
    #[arg(long, default_value = "r", ignore_case = true, value_parser = PossibleValuesParser::new(["r", "python"]).map(|name| if name.len() == 1 { Language::R } else { Language::Python }))]
    language: Language,
    #[command(flatten)]
    options: Options,
}

impl Code {
    pub fn execute(&self, out: &mut dyn Write) -> Result<(), Failure> {
        let experiment = self.options.page()?.experiment;
        let ([sampler], false) = (&experiment.samplers[..], self.options.json) else {
            let ids = Vec::from_iter(experiment.samplers.iter().map(|own| own.id.as_str()));
            return Err(match self.options.json {
                true => "a script has no JSON form".into(),
                false => format!(
                    "a script is of one sampler. Choose it with --sampler, from: {}",
                    ids.join(", ")
                ),
            }
            .into());
        };
        let script =
            code::Code { trial: experiment.trial(sampler), language: self.language }.write()?;
        Ok(out.write_all(script.as_bytes())?)
    }
}
