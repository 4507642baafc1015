//! `mixwell list`.

use super::{Failure, text::write_json};
use crate::{
    engine::{Knob, Lab, knob::Travel},
    experiment::{Experiment, SamplerChoice},
    labs::LABS,
    plot::number::exact,
};
use clap::Args;
use serde_json::{Value, json};
use std::{io, io::Write, sync::Arc};

#[derive(Args)]
pub struct List {
    /// Print JSON instead of text
    #[arg(long)]
    json: bool,
}

impl List {
    pub fn execute(&self, out: &mut dyn Write) -> Result<(), Failure> {
        if self.json {
            let labs: Vec<Value> = LABS.iter().map(lab_json).collect();
            return Ok(write_json(out, &json!({ "labs": labs }))?);
        }
        Ok(LABS.iter().try_for_each(|lab| write_lab(out, lab))?)
    }
}

fn quantity_ids(lab: &Arc<Lab>) -> Vec<String> {
    Experiment::new(lab).quantities().into_iter().map(|quantity| quantity.id).collect()
}

fn step_ids(lab: &Lab) -> Vec<&str> {
    lab.engine.steps.iter().map(|step| &*step.id).collect()
}

fn method_ids(lab: &Lab) -> Vec<&'static str> {
    lab.optimiser.iter().flat_map(|optimiser| optimiser.methods).map(|method| method.id).collect()
}

fn write_lab(out: &mut dyn Write, lab: &Arc<Lab>) -> io::Result<()> {
    let with_knobs = |id: &str, knobs: &[Knob]| {
        let knobs: Vec<String> = knobs.iter().map(knob_text).collect();
        if knobs.is_empty() { id.into() } else { format!("{id} ({})", knobs.join("; ")) }
    };
    let samplers = lab
        .samplers
        .iter()
        .map(|recipe| with_knobs(&recipe.id, &SamplerChoice::new(&recipe.id).knobs(lab)));
    let data: Vec<String> =
        lab.data_sets.iter().map(|set| with_knobs(&set.id, &set.knobs)).collect();
    let studies: Vec<&str> = lab.studies.iter().map(|study| &*study.id).collect();
    let sections = [
        ("data", vec![data.join(", ")]),
        ("knobs", lab.knobs.iter().map(knob_text).collect()),
        ("samplers", samplers.collect()),
        ("steps", vec![step_ids(lab).join(" ")]),
        ("quantities", vec![quantity_ids(lab).join(" ")]),
        ("studies", vec![studies.join(", ")]),
        ("tabs", lab.analyses.iter().map(|tab| with_knobs(tab.id, tab.knobs)).collect()),
        ("methods", vec![method_ids(lab).join(" ")]),
    ];
    writeln!(out, "{}: {}", lab.id, lab.name)?;
    for (heading, lines) in sections {
        for (index, line) in lines.iter().filter(|line| !line.is_empty()).enumerate() {
            writeln!(out, "  {:<11} {line}", if index == 0 { heading } else { "" })?;
        }
    }
    writeln!(out)
}

fn choice_ids(knob: &Knob) -> Option<Vec<&str>> {
    let Travel::Choices(choices) = &knob.travel else { return None };
    Some(choices.iter().map(|choice| &*choice.id).collect())
}

fn knob_text(knob: &Knob) -> String {
    let range = || format!("{} to {}", exact(knob.limits.low), exact(knob.limits.high));
    let default = if knob.when_unset.is_some() { "unset".into() } else { knob.text(knob.default) };
    format!(
        "{}={default}, {}",
        knob.id,
        choice_ids(knob).map_or_else(range, |ids| ids.join(" or "))
    )
}

fn knobs_json(knobs: &[Knob]) -> Vec<Value> {
    let one = |knob: &Knob| match choice_ids(knob) {
        Some(ids) => {
            json!({ "id": knob.id, "name": knob.label, "default": knob.text(knob.default), "choices": ids })
        }
        None => json!({
            "id": knob.id,
            "name": knob.label,
            "default": knob.when_unset.is_none().then_some(knob.default),
            "min": knob.limits.low,
            "max": knob.limits.high,
        }),
    };
    knobs.iter().map(one).collect()
}

fn lab_json(lab: &Arc<Lab>) -> Value {
    let data = lab.data_sets.iter().map(|set| {
        json!({ "id": set.id, "name": set.name, "credit": set.credit, "knobs": knobs_json(&set.knobs) })
    });
    let samplers = lab.samplers.iter().map(|recipe| {
        let knobs = knobs_json(&SamplerChoice::new(&recipe.id).knobs(lab));
        json!({ "id": recipe.id, "name": recipe.name, "steps": recipe.steps, "knobs": knobs })
    });
    let tabs = lab.analyses.iter();
    let tabs =
        tabs.map(|tab| json!({ "id": tab.id, "name": tab.name, "knobs": knobs_json(tab.knobs) }));
    json!({
        "id": lab.id,
        "name": lab.name,
        "source": lab.source,
        "data": data.collect::<Vec<_>>(),
        "knobs": knobs_json(&lab.knobs),
        "samplers": samplers.collect::<Vec<_>>(),
        "steps": step_ids(lab),
        "quantities": quantity_ids(lab),
        "studies": lab.studies.iter().map(|study| &*study.id).collect::<Vec<_>>(),
        "tabs": tabs.collect::<Vec<_>>(),
        "methods": method_ids(lab),
    })
}
