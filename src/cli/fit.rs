//! `mixwell fit`.

use super::{Failure, options::Options, show, text};
use crate::{
    engine::{analysis::Inputs, choose},
    families::{
        em,
        em::{
            Ascent,
            climb::{Climb, Ending},
        },
    },
};
use clap::Args;
use serde_json::{Map, Value, json};
use std::io::Write;

#[derive(Args)]
pub struct Fit {
    /// A method from `mixwell list`; repeat it for more [default: all]
    #[arg(long, value_name = "ID")]
    method: Vec<String>,
    /// Add every iterate to the JSON
    #[arg(long, requires = "json")]
    path: bool,
    #[command(flatten)]
    options: Options,
}

impl Fit {
    pub fn execute(&self, out: &mut dyn Write) -> Result<(), Failure> {
        let page = self.options.page()?;
        let lab = page.experiment.lab();
        let analysis = lab.analyses.iter().find(|analysis| analysis.id == em::ANALYSIS.id);
        let (analysis, optimiser) =
            analysis.zip(lab.optimiser).ok_or(format!("{} has no likelihood to climb", lab.id))?;
        for id in &self.method {
            choose("method", id, optimiser.methods, |method| method.id)?;
        }
        show::request(&self.options, &page, analysis)?.with_inputs(|inputs| {
            let mut ascent = Ascent::new(inputs)?;
            ascent.climbs.retain(|climb| {
                self.method.is_empty() || self.method.iter().any(|id| id == climb.method.id)
            });
            if !self.options.json {
                return Ok(show::write(
                    out,
                    &vec![ascent.rates(inputs), ascent.estimates(usize::MAX)].into(),
                )?);
            }
            let methods =
                Vec::from_iter(ascent.climbs.iter().map(|climb| self.json(inputs, &ascent, climb)));
            Ok(text::write_json(out, &json!({ "lab": lab.id, "methods": methods }))?)
        })
    }

    fn json(&self, inputs: &Inputs, Ascent { likelihood, .. }: &Ascent, climb: &Climb) -> Value {
        let estimate = likelihood
            .parameters()
            .into_iter()
            .zip(climb.estimate().iter().map(|value| json!(value)));
        let sampler = inputs.sampler(climb.method.sampler);
        let lag1 = sampler.and_then(|sampler| sampler.summary(inputs.quantity).lag1.ok());
        let mut object = json!({
            "id": climb.method.id,
            "converged": climb.ending == Ending::Maximum,
            "remark": climb.remark(),
            "iterations": climb.len(),
            "estimate": Map::from_iter(estimate),
            "log_likelihood": likelihood.height(climb.estimate()),
            "rate": climb.rate,
            "measured_rate": climb.measured_rate(),
            "sampler": lag1.map(|lag1| json!({ "id": climb.method.sampler, "quantity": inputs.quantity, "lag1": lag1.value, "mcse_lag1": lag1.error })),
        });
        if self.path {
            object["path"] = json!(climb.path);
        }
        object
    }
}
