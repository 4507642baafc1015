mod damage;
mod data;
mod faults;
mod geweke;
mod invariance;
mod laws;
mod meaning;
mod methods;
mod operations;
mod pasted;
mod planted;
mod plates;
mod starts;
mod steps;
mod structures;
mod totals;
mod whole_plates;

use super::{
    Compiled, Request,
    description::Description,
    sampler::scan::{GibbsScan, with_general_steps},
    source::Source,
};
use crate::{
    engine::{Scan, Settings, Setup, Start, erase, kernels::Mixed},
    families::{student::ALPHA, working_prior::KNOBS},
    random,
};
use std::sync::Arc;

type AnyScan = Mixed<GibbsScan>;

fn source(model: &str, data: &str) -> Source {
    let model = if super::is_model(model) { model.into() } else { format!("model {{ {model} }}") };
    Source { model, data: data.into(), ..Source::default() }
}

#[track_caller]
fn compiled(source: &Source) -> Arc<Compiled> {
    compiled_for(source, &Request::default())
}

#[track_caller]
fn compiled_for(source: &Source, request: &Request) -> Arc<Compiled> {
    Compiled::new(source, request)
        .unwrap_or_else(|fault| panic!("{}\n{}", source.explain(&fault), source.model))
        .into()
}

#[track_caller]
fn described(model: &str, data: &str) -> Description {
    compiled(&source(model, data)).description.clone()
}

/// For the general steps among these samplers.
fn request(samplers: &[&str]) -> Request {
    Request { general_steps: samplers.iter().map(|&id| id.into()).collect(), ..Request::default() }
}

/// The steps of a sampler as a link gives it: "marginal:gamma=2", or "custom:steps=a,b".
#[track_caller]
fn steps_of<'a>(model: &'a Compiled, sampler: &'a str) -> Vec<&'a str> {
    if let Some(steps) = sampler.strip_prefix("custom:steps=") {
        return steps.split(',').collect();
    }
    let note = model.description.sampler(sampler.split(':').next().unwrap()).unwrap();
    assert_eq!(note.misfit, None);
    note.steps.iter().map(String::as_str).collect()
}

#[track_caller]
fn scan(model: &Arc<Compiled>, sampler: &str) -> AnyScan {
    let mut settings = Settings::default();
    for (id, value) in sampler.split(':').filter_map(|knob| knob.split_once('=')) {
        if let Some(knob) = [&ALPHA].into_iter().chain(KNOBS).find(|knob| knob.id == id) {
            settings.set(knob, knob.parse(value).unwrap());
        }
    }
    let steps = &steps_of(model, sampler);
    let setup =
        Setup { data: &Default::default(), has_own_data: false, settings: &settings, steps };
    with_general_steps(model.clone(), &setup).unwrap()
}

/// The monitored values after some sweeps with no tuning.
fn after(scan: &AnyScan, sweeps: usize, rng: &mut random::Stream) -> Vec<f64> {
    let mut state = scan.start(Start::of_chain(0), rng);
    let mut draw = Vec::new();
    scan.set_warm_up(&mut state, 0);
    for step in 0..sweeps * scan.step_count() {
        scan.take_step(step % scan.step_count(), &mut state, rng);
    }
    scan.record(&state, &mut draw);
    draw
}

/// Each monitored value's draws, from one chain of `as-written` after its warm-up.
#[track_caller]
fn draws(source: &Source, count: usize, seed: u64) -> Vec<Vec<f64>> {
    const WARM_UP: usize = 100;
    let scan = erase(scan(&compiled(source), "as-written"));
    let mut chain =
        scan.start(Start::of_chain(seed as usize % 4), random::stream(seed, "draws", 0));
    let mut rows = Vec::new();
    chain.set_warm_up(WARM_UP);
    (0..WARM_UP).for_each(|_| chain.iterate());
    chain.run(count, &mut rows);
    let width = rows.len() / count;
    (0..width).map(|place| rows.iter().skip(place).step_by(width).copied().collect()).collect()
}

/// The elements of `out`, at the start.
#[track_caller]
fn out(source: Source) -> Vec<f64> {
    out_after(source, 0)
}

#[track_caller]
fn out_after(source: Source, sweeps: usize) -> Vec<f64> {
    let model = compiled(&Source { monitor: "out".into(), ..source });
    after(&scan(&model, "as-written"), sweeps, &mut random::stream(1, "out", 0))
}
