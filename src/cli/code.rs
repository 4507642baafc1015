//! `mixwell code`.

use super::{Failure, options::Options};
use crate::{
    engine::Text,
    experiment::Experiment,
    export::code::{self, Language},
};
use clap::Args;
use std::io::Write;

#[derive(Args)]
pub struct Code {
    /// Base R, or Python with NumPy; or for a model of your own, JAGS. With `--sampler augmented` or `collapsed` it has that form, and otherwise the non-centred one
    #[arg(long, ignore_case = true, value_parser = ["r", "python", "jags"])]
    language: Option<String>,
    #[command(flatten)]
    options: Options,
}

impl Code {
    pub fn execute(&self, out: &mut dyn Write) -> Result<(), Failure> {
        let experiment = self.options.page()?.experiment;
        let name = self.language.as_deref().map(str::to_lowercase);
        let language = match (name.as_deref(), &experiment.lab().jags_codes) {
            (None | Some("jags"), Some(codes)) if !self.options.json => {
                return Ok(out.write_all(jags_code(&experiment, codes)?.as_bytes())?);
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

/// The form of the one sampler that was asked for, or else the first that there is.
fn jags_code<'a>(experiment: &Experiment, codes: &'a [[Text; 2]]) -> Result<&'a str, String> {
    let asked = match &experiment.samplers[..] {
        [only] if ["augmented", "collapsed"].contains(&&*only.id) => Some(only),
        _ => None,
    };
    let Some(sampler) = asked else {
        let [_, code] = codes
            .first()
            .ok_or("this model has no layer to non-centre, and no other form that JAGS can say")?;
        return Ok(code);
    };
    experiment.trial(sampler).build().map_err(|refusal| refusal.message)?;
    if let Some([_, code]) = codes.iter().find(|[form, _]| *form == sampler.id) {
        return Ok(code);
    }
    let needs = if sampler.id == "augmented" {
        "t errors, or a dbern whose probability is written with probit, phi or pnorm"
    } else {
        "a normal, gamma or beta layer whose every node is the mean, rate or chance of one observation, in a like loop"
    };
    Err(format!("JAGS cannot say the {} form of this model. That needs {needs}", sampler.id))
}
