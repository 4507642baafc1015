use super::*;
use crate::{
    experiment::{MOST_DRAWS, sweep::Subject, view::View},
    run::{
        chains::{Checkpoint, Segment},
        sweep::Sweep,
    },
};
use std::{collections::BTreeSet, time::Duration};

#[test]
fn descriptions_hang_together() {
    for lab in EVERY_LAB.iter() {
        let mut experiment = Experiment::new(lab);
        experiment.samplers =
            lab.samplers.iter().map(|recipe| SamplerChoice::new(&recipe.id)).collect();
        for (recipe, sampler) in lab.samplers.iter().zip(&experiment.samplers) {
            assert_eq!(sampler.steps(lab).len(), recipe.steps.len(), "{lab:?} {}", recipe.id);
        }
        assert!(lab.question.ends_with('?'), "{lab:?}");
        assert!(lab.line_up.iter().all(|id| lab.samplers.iter().any(|recipe| recipe.id == *id)));
        assert!(experiment.quantities().iter().any(|quantity| quantity.id == lab.shown), "{lab:?}");
        let reserved = [
            "v", "data", "table", "name", "file", "sampler", "draws", "warmup", "chains", "seed",
            "start",
        ];
        for knob in experiment.knobs() {
            assert!(!reserved.contains(&&*knob.id) && !View::has_key(lab, &knob.id), "{}", knob.id);
            for values in [knob.stops(), knob.sweep_values(), vec![knob.default]] {
                assert!(
                    values.is_sorted()
                        && values.iter().all(|&value| knob.parse(&knob.text(value)) == Ok(value))
                );
            }
        }
    }
}

/// The ends at which, on some data set, there is no posterior or no sampler.
const REFUSED: &[&str] = &[
    "model schools=-1000000000000",
    "model schools=1000000000000",
    "multivariate-t gamma=-1000000",
    "probit gamma=-1000000",
    "probit signal=100",
    "robit nu=0.5",
    "robit signal=100",
    "student-t gamma=-1000000",
    "three-schemes r12=-0.99",
    "three-schemes r12=0.99",
    "three-schemes r13=-0.99",
    "three-schemes r13=0.99",
    "three-schemes r23=-0.99",
    "three-schemes r23=0.99",
];

#[test]
fn every_sampler_runs_on_every_data_set_at_the_ends_of_every_knob() {
    let mut refused = BTreeSet::new();
    for trial in every_trial() {
        let lab = trial.posterior.lab.clone();
        let base = Experiment {
            posterior: trial.posterior,
            samplers: vec![trial.sampler],
            schedule: trial.schedule,
        };
        let mut variants = vec![base.clone()];
        for set in &lab.data_sets {
            let mut variant = base.clone();
            variant.use_data_set(set);
            assert_eq!(variant.check(), Ok(()), "{lab:?} on {}", set.id);
            variants.push(variant);
        }
        for mut variant in variants {
            variant.schedule.chains = 1;
            for knob in variant.knobs() {
                for end in [knob.limits.low, knob.limits.high] {
                    let mut extreme = variant.clone();
                    extreme.set_knob(&knob, end);
                    let trial = extreme.trials().next().unwrap();
                    let Ok(sampler) = trial.build() else {
                        refused.insert(format!("{} {}={}", lab.id, knob.id, knob.text(end)));
                        continue;
                    };
                    let run = trial.run(sampler.as_ref());
                    assert_eq!(run.overflow(), None, "{}", Page::new(extreme).link());
                    assert_eq!(run.chains[0].len(), trial.schedule.iterations());
                }
            }
        }
    }
    assert_eq!(Vec::from_iter(refused), REFUSED);
}

#[test]
fn draws_do_not_depend_on_the_batches() {
    for trial in every_trial() {
        let sampler = trial.build().unwrap();
        let whole = trial.advance(sampler.as_ref(), 0, None, Duration::MAX);
        let (mut pieces, mut batches) = (Segment::default(), 0);
        while batches == 0 || pieces.next.is_some() {
            pieces.append(
                trial.advance(sampler.as_ref(), 0, pieces.next.as_ref(), Duration::ZERO),
                0,
            );
            batches += 1;
        }
        assert_eq!(batches, trial.schedule.iterations());
        assert_eq!((whole.draws, whole.checkpoints), (pieces.draws, pieces.checkpoints));
    }
}

#[test]
fn the_longest_run_can_be_timed_from_its_end() {
    let mut trial = every_trial().next().unwrap();
    trial.schedule.draws = MOST_DRAWS;
    let sampler = trial.build().unwrap();
    let saved = trial.start(sampler.as_ref(), 0).save();
    let end = Checkpoint { iteration: trial.schedule.iterations(), saved };
    assert!(trial.speed(sampler.as_ref(), Some(&end), Duration::from_millis(8)).is_some());
}

#[test]
fn no_step_allocates() {
    for trial in every_trial() {
        let sampler = trial.build().unwrap();
        let mut chain = trial.start(sampler.as_ref(), 0);
        let mut draw = Vec::with_capacity(sampler.properties().quantities().len());
        // The first iteration builds the tables.
        chain.iterate();
        let allocations = allocation_counter::measure(|| {
            for _ in 0..50 {
                chain.iterate();
                chain.record(&mut draw);
            }
        });
        assert_eq!(allocations.count_total, 0, "{:?} {}", trial.posterior.lab, trial.sampler.id);
        assert_eq!(draw.len(), sampler.properties().quantities().len());
    }
}

#[test]
fn every_example_is_a_sound_link_that_runs() {
    for lab in EVERY_LAB.iter() {
        for example in &lab.examples {
            let experiment = experiment(&format!("#/{}?{}", lab.id, example.query));
            assert!(experiment.trials().all(|trial| trial.build().is_ok()), "{}", example.name);
        }
    }
}

#[test]
fn every_study_can_be_measured() {
    for lab in EVERY_LAB.iter() {
        for study in &lab.studies {
            let mut sweep = Sweep::new(&Experiment::new(lab), &Subject::Study(study.clone()), "");
            sweep.set_draws(100);
            assert!(
                sweep.cells().iter().flatten().all(|cell| cell.measure().is_ok()),
                "{}",
                study.id
            );
            assert!(
                study
                    .lines
                    .iter()
                    .all(|line| [0, study.values.len()].contains(&line.printed.len()))
            );
        }
    }
}

#[test]
fn a_run_too_large_for_memory_is_refused_and_a_million_draws_are_not() {
    assert_eq!(experiment("#/student-t?draws=1000000").check(), Ok(()));
    let refusal = experiment("#/student-t?draws=1000000&chains=100").check().unwrap_err();
    assert!(refusal.message.contains("the limit is 1,000 MB"), "{}", refusal.message);
}

#[test]
fn the_builder_tells_every_step_from_the_others() {
    for lab in LABS.iter() {
        let titles = Vec::from_iter(lab.engine.steps.iter().map(|step| lab.step_title(step)));
        assert_eq!(
            titles.len(),
            std::collections::HashSet::<&String>::from_iter(&titles).len(),
            "{titles:?}"
        );
    }
}

#[test]
fn every_emblem_and_footnote_is_a_sound_link() {
    use crate::experiment::link::Page;
    for lab in LABS.iter() {
        let footnote = lab.footnote.as_ref().map(|footnote| footnote.link.into());
        for link in footnote.into_iter().chain([format!("#/{}?{}", lab.id, lab.emblem)]) {
            let (_, problems) = Page::from_link(&link);
            assert_eq!(problems, [""; 0], "{link}");
        }
    }
}
