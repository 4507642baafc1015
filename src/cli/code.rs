//! `mixwell code`.

use super::{Failure, options::Options};
use crate::export::code::{self, Language};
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
        let language = match (name.as_deref(), &experiment.lab().jags_code) {
            (None | Some("jags"), Some(code)) if !self.options.json => {
                let code = code.as_ref().map_err(|why| why.to_string())?;
                return Ok(out.write_all(code.as_bytes())?);
            }
            (Some("jags"), None) => {
                return Err(String::from("only a model of your own has JAGS code").into());
            }
            (Some("python"), _) => Language::Python,
            _ => Language::R,
        };
        let ([sampler], false) = (&experiment.samplers[..], self.options.json) else {
            let ids = Vec::from_iter(experiment.samplers.iter().map(|sampler| sampler.id.as_str()));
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
