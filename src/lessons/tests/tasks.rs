//! Every task takes its solution, and refuses what is nearly one.

use crate::lessons::{catalogue, markup, task::Attempt};
use rayon::prelude::*;

/// Each task's lesson and stop, and its near misses.
const NEAR_MISSES: &[(&str, usize, &[&str])] = &[
    ("gibbs", 4, &["variance=0.2", "variance=0.05&seed=3"]),
    ("imputation", 4, &["y1=200"]),
    ("ess", 3, &["variance=0.2"]),
    ("ess", 4, &["variance=0.02", "variance=0.02&draws=100000"]),
    ("metropolis", 2, &["jump=0.5", "jump=10"]),
    ("metropolis", 4, &["jump=1"]),
    ("hmc", 2, &["step_size=0.3"]),
    ("gradients", 3, &["trials=100"]),
    ("centring", 2, &["variance=3"]),
    ("centring", 4, &["separation=1.5"]),
    (
        "interweaving",
        3,
        &[
            "sampler=custom:steps=impute,sufficient,impute,ancillary",
            "sampler=custom:steps=sufficient",
        ],
    ),
    ("funnel", 3, &["scale=0.5"]),
    ("conditional", 3, &["alpha=0.1", "alpha=0.9"]),
    ("conditional", 4, &["alpha=0.4"]),
    ("conditional", 5, &["alpha=0.3", "alpha=0"]),
    ("marginal", 2, &["gamma=100"]),
    ("marginal", 4, &["signal=1"]),
    ("improper", 3, &["gamma=1", "gamma=0.5", "gamma=-0.5"]),
    ("improper", 4, &["gamma=0"]),
    ("collapsing", 3, &["r12=0.8"]),
    ("px-em", 2, &["pi=0.6"]),
    ("checking", 4, &["sampler=custom:steps=mistake-folded,sufficient,ancillary"]),
    ("choosing", 2, &["alpha=0.3"]),
    ("choosing", 3, &["gamma=1"]),
    (
        "recipe",
        3,
        &[
            "sampler=custom:steps=impute,sufficient,sufficient",
            "sampler=custom:steps=impute,sufficient,ancillary-mu",
        ],
    ),
];

#[test]
fn every_task_passes_its_solution_and_fails_a_near_miss() {
    let mut attempts = Vec::new();
    for lesson in catalogue::lessons(catalogue::COURSE) {
        for (number, stop) in (1..).zip(&lesson.stops) {
            for task in stop.tasks() {
                let listed =
                    NEAR_MISSES.iter().find(|miss| (miss.0, miss.1) == (lesson.id, number));
                let misses =
                    listed.unwrap_or_else(|| panic!("{} {number} needs a near miss", lesson.id)).2;
                let tries =
                    misses.iter().map(|miss| (*miss, false)).chain([(&*task.solution, true)]);
                attempts.extend(tries.map(|(query, is_right)| {
                    (
                        Attempt { task: task.clone(), link: markup::changed(&task.stop, query) },
                        is_right,
                    )
                }));
            }
        }
    }
    let fault = |(attempt, is_right): &(Attempt, bool)| {
        let outcome = attempt.check();
        let is_damaged = outcome.as_ref().is_err_and(|reason| reason.contains("damaged"));
        (outcome.is_ok() != *is_right || is_damaged)
            .then(|| format!("{}: {outcome:?}", attempt.link))
    };
    let faults: Vec<String> = attempts.par_iter().filter_map(fault).collect();
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}
