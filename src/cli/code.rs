//! `mixwell code`.

use super::{Failure, options::Options};
use crate::{
    export::code::{self, Language},
    labs::own,
};
use clap::Args;
use std::io::Write;

#[derive(Args)]
pub struct Code {
    /// Base R, or Python with NumPy; or for a model of your own, its non-centred form for JAGS
    #[arg(long, ignore_case = true, value_parser = ["r", "python", "jags"])]
    language: Option<String>,
    #[command(flatten)]
    options: Options,
}

impl Code {
    pub fn execute(&self, out: &mut dyn Write) -> Result<(), Failure> {
        let experiment = self.options.page()?.experiment;
        let name = self.language.as_deref().map(str::to_lowercase);
        let language = match (name.as_deref(), own::typed(experiment.lab())) {
            (None | Some("jags"), Some(typed)) if !self.options.json => {
                let code = typed.description.non_centred.as_ref();
                return Ok(write!(
                    out,
                    "{}",
                    code.ok_or(String::from("this model has no layer to non-centre"))?
                )?);
            }
            (Some("jags"), None) => {
                return Err(String::from("only a model of your own has JAGS code").into());
            }
            (Some("python"), _) => Language::Python,
            _ => Language::R,
        };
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
        let script = code::Code { trial: experiment.trial(sampler), language }.write()?;
        Ok(out.write_all(script.as_bytes())?)
    }
}
