//! `mixwell compare`.

use super::{
    Failure, criteria,
    model::{ModelFlags, Target},
    show, text,
};
use crate::{
    diagnostics::criteria::Criterion,
    import::Dialect,
    inference::comparison::{Comparison, Entrant, Fitted},
};
use clap::Args;
use rayon::prelude::*;
use serde_json::{Value, json};
use std::{io::Write, path::Path};

#[derive(Args)]
pub struct Compare {
    /// Two or more saved experiments, or links, on models of your own
    #[arg(value_name = "FILE.json|LINK", num_args = 2.., required = true)]
    targets: Vec<String>,
    /// Print JSON instead of tables
    #[arg(long)]
    json: bool,
}

impl Compare {
    pub fn execute(&self, out: &mut dyn Write) -> Result<(), Failure> {
        let mut pages = Vec::new();
        for target in &self.targets {
            let model = Target::find(target)?
                .ok_or(format!("{target} is not an experiment on a model of your own"))?;
            pages.push(model.open(None, &ModelFlags::default(), &Dialect::default())?);
        }
        let entrants =
            pages.par_iter().zip(self.names()).map(|(page, name)| match Fitted::of(page) {
                Ok(model) => Ok(Entrant { name, model }),
                Err(refusal) => Err(format!("{name}: {}", refusal.message)),
            });
        let comparison = Comparison::new(entrants.collect::<Result<_, _>>()?)?;
        Ok(if self.json {
            text::write_json(out, &to_json(&comparison))
        } else {
            show::write(out, &comparison.panels().into())
        }?)
    }

    /// A file goes by its stem, unless another has the same, and a link by its place.
    fn names(&self) -> Vec<String> {
        let stem =
            |target: &String| Some(Path::new(target).file_stem()?.to_string_lossy().into_owned());
        let name = |(place, target): (usize, &String)| {
            if !Path::new(target).is_file() {
                return format!("model {}", place + 1);
            }
            let alike = self.targets.iter().filter(|other| stem(other) == stem(target)).count();
            stem(target).filter(|_| alike == 1).unwrap_or(target.clone())
        };
        self.targets.iter().enumerate().map(name).collect()
    }
}

fn to_json(comparison: &Comparison) -> Value {
    let model = |entrant: &Entrant| {
        let Fitted { sampler, verdict, fit, .. } = &entrant.model;
        let [loo, waic] = [Criterion::Loo, Criterion::Waic]
            .map(|criterion| comparison.excess(entrant, criterion).scaled(-0.5));
        let dic = comparison.excess(entrant, Criterion::Dic);
        json!({
            "name": entrant.name,
            "sampler": sampler,
            "chains_agree": verdict.is_sound,
            "criteria": criteria::json(fit),
            "difference": {
                "elpd_loo": loo.value,
                "se_elpd_loo": loo.error,
                "elpd_waic": waic.value,
                "se_elpd_waic": waic.error,
                "dic": dic.value,
                "se_dic": dic.error,
            },
        })
    };
    let shared = comparison.shared().into_iter().map(|(name, estimates)| {
        json!({ "name": name, "means": Vec::from_iter(estimates.iter().map(|estimate| estimate.map(|estimate| estimate.mean))) })
    });
    json!({
        "finding": comparison.finding(),
        "warnings": comparison.warnings(),
        "models": Vec::from_iter(comparison.entrants.iter().map(model)),
        "shared": Vec::from_iter(shared),
    })
}
