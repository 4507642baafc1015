//! The crowd is real, and each lab opens on its point.

use super::*;
use crate::{
    engine::spread::Spread,
    experiment::link::parse_query,
    labs,
    language::source::Source,
    math::mean,
    report::{
        arrival::{Arrival, LEAST_RESOLUTION},
        quantity::Report,
    },
    run::{
        crowd::{CrowdRequest, STRETCH, Stretch},
        exact::Exact,
    },
};

fn opening(lab: &str) -> Page {
    Page::opening(&labs::find(lab).unwrap())
}

fn stretch(page: &Page, trial: &Trial, target: Spread, from: Vec<Vec<u8>>) -> Stretch {
    CrowdRequest { trial: trial.clone(), plane: page.view.plane, size: 200, target, from }
        .advance()
        .unwrap()
}

fn crowd(page: &Page, trial: &Trial, from: Vec<Vec<u8>>) -> Stretch {
    stretch(page, trial, Spread::default(), from)
}

/// How each crowd stands after `stretches`, by its dots alone.
fn arrivals(page: &Page, stretches: usize) -> Vec<Arrival> {
    let target = page.experiment.posterior.contours(page.view.plane).unwrap().spread;
    let of = |trial: Trial| {
        let (mut distances, mut from) = (Vec::new(), Vec::new());
        for _ in 0..stretches {
            let made = stretch(page, &trial, target.clone(), from);
            distances.extend(made.distances);
            from = made.ends;
        }
        Arrival::of(&distances)
    };
    page.experiment.trials().map(of).collect()
}

/// Each sampler's ESS per 1,000 draws of the shown quantity.
fn worth(Page { experiment, view }: &Page) -> Vec<f64> {
    let of = |trial: Trial| {
        let run = trial.run(trial.build().unwrap().as_ref());
        Report::of(&run.kept(&view.quantity_id(experiment)), None).ess_per_thousand().unwrap().value
    };
    experiment.trials().map(of).collect()
}

fn changed(mut page: Page, query: &str) -> Page {
    assert_eq!(page.apply(parse_query(query)), [""; 0]);
    page
}

#[test]
fn its_members_are_chains_of_the_engine_from_one_start() {
    let page = opening("student-t");
    for trial in page.experiment.trials() {
        let first = crowd(&page, &trial, Vec::new());
        let second = crowd(&page, &trial, first.ends.clone());
        let sampler = trial.build().unwrap();
        let start = trial.lead(sampler.as_ref(), 0).locate(0);
        assert!(first.at(0, 0).iter().all(|&member| member == start));
        for (member, mut chain) in trial.release(sampler.as_ref(), 200).into_iter().enumerate() {
            (0..STRETCH + 5).for_each(|_| chain.iterate());
            chain.take_step(0);
            assert_eq!(second.at(5, 1)[member], chain.locate(0));
        }
        assert!(second.at(5, 0).windows(2).all(|pair| pair[0] != pair[1]));
    }
}

#[test]
fn on_the_front_page_standard_is_furthest_at_iteration_2_and_arrives_last() {
    let page = opening("student-t");
    let truth = Exact::of(&page.experiment.posterior.target())
        .unwrap()
        .get("log_sigma2")
        .unwrap()
        .mean()
        .unwrap();
    let crowds =
        Vec::from_iter(page.experiment.trials().map(|trial| crowd(&page, &trial, Vec::new())));
    let gap = |crowd: &Stretch| {
        (mean(&Vec::from_iter(crowd.at(2, 0).iter().map(|at| at[0]))) - truth).abs()
    };
    for other in &crowds[1..] {
        assert!(gap(&crowds[0]) > 2.0 * gap(other), "{} against {}", gap(&crowds[0]), gap(other));
    }
    for seed in 1..=5 {
        let counts = arrivals(&changed(page.clone(), &format!("seed={seed}")), 2);
        let counts = Vec::from_iter(counts.iter().map(|arrival| arrival.count().unwrap()));
        assert!(counts[1..].iter().all(|other| counts[0] > other + 2), "{counts:?}");
    }
}

#[test]
fn a_wrong_samplers_crowd_never_arrives_even_if_it_passes_through() {
    let page =
        changed(opening("student-t"), "sampler=marginal:gamma=20&sampler=marginal:gamma=-20");
    assert_eq!(arrivals(&page, 3), [Arrival::NotYet; 2]);
}

#[test]
fn every_crowd_of_a_lab_leaves_one_state() {
    for lab in EVERY_LAB.iter() {
        let experiment = Page::opening(lab).experiment;
        let planes = experiment.posterior.outline().unwrap().planes;
        let starts = lab.samplers.iter().filter_map(|recipe| {
            let trial = experiment.trial(&SamplerChoice::new(&recipe.id));
            let sampler = trial.build().ok()?;
            let member = trial.release(sampler.as_ref(), 1).pop()?;
            Some((&recipe.id, Vec::from_iter(planes.iter().map(|&plane| member.locate(plane)))))
        });
        let starts = Vec::from_iter(starts);
        assert!(starts.iter().all(|start| start.1 == starts[0].1), "{lab:?}: {starts:?}");
    }
}

#[test]
fn samplers_that_are_the_same_take_the_same_time() {
    let link = "#/model?example=eight_schools&plain=theta&sampler=as-written&sampler=non-centred&sampler=asis";
    let page = Page::from_link(link).0;
    let ends =
        Vec::from_iter(page.experiment.trials().map(|trial| crowd(&page, &trial, Vec::new())));
    assert!(ends.len() == 3 && ends.iter().all(|end| end.at(STRETCH, 0) == ends[0].at(STRETCH, 0)));
}

#[test]
fn a_reference_that_keeps_to_one_mode_judges_no_crowd() {
    let resolution = |page: &Page| {
        page.experiment.posterior.contours(page.view.plane).unwrap().spread.resolution(200)
    };
    let model = "model { m ~ dnorm(0, 0.01) s ~ dnorm(0, 1) y ~ dnorm(m * m + s, 8) }".into();
    let source = Source { model, data: "y <- 9".into(), ..Source::default() };
    assert_eq!(resolution(&Page::opening(&own::Made::compile(source).unwrap().lab)), 0.0);
    for lab in EVERY_LAB.iter() {
        assert!(resolution(&Page::opening(lab)) > LEAST_RESOLUTION, "{lab:?}");
    }
}

#[test]
fn every_lab_opens_on_a_race_with_its_words() {
    for lab in EVERY_LAB.iter() {
        let (page, problems) = Page::from_link(&format!("#/{}?{}", lab.id, lab.opening));
        assert_eq!((&page, problems), (&Page::opening(lab), Vec::new()));
        assert!(
            page.view.tab.is_race() && lab.samplers.iter().all(|sampler| !sampler.gist.is_empty()),
            "{lab:?}"
        );
        let sampler = page.experiment.posterior.reference().unwrap();
        let inset = sampler
            .start(crate::engine::Start::towards([0.0; 2]), crate::random::stream(1, "test", 0))
            .inset();
        assert!(inset.is_some() || !lab.roles.takes_data(), "{lab:?}");
    }
}

#[test]
fn the_openings_show_what_their_words_say() {
    let censored = worth(&opening("censored"));
    assert!(censored[1] > 2.0 * censored[0], "{censored:?}");
    let factorial = worth(&changed(opening("censored"), "data=factorial"));
    assert!(factorial[2] > 5.0 * factorial[0].max(factorial[1]), "{factorial:?}");
    let robit = worth(&opening("robit"));
    assert!(robit[1].min(robit[2]) > 1.5 * robit[0], "{robit:?}");
    let [low, high] =
        [2, 8].map(|p| worth(&changed(opening("multivariate-t"), &format!("dimension={p}")))[0]);
    assert!(low > 1.5 * high, "{low} and {high}");
    let two_level = worth(&opening("two-level"));
    assert!(two_level[3] > 2.5 * two_level[0].max(two_level[1]), "{two_level:?}");
}

#[test]
fn the_latent_classes_crowd_splits_between_both_modes() {
    let page = opening("latent-class");
    let trial = page.experiment.trials().next().unwrap();
    let later = crowd(&page, &trial, crowd(&page, &trial, Vec::new()).ends);
    let count =
        |sign: f64| later.at(STRETCH, 0).iter().filter(|[x, y]| sign * (x - y) > 0.7).count();
    assert!(count(1.0) > 70 && count(-1.0) > 70, "{} and {}", count(1.0), count(-1.0));
    assert_eq!(trial.posterior.contours(page.view.plane).unwrap().levels[3].len(), 2);
}

#[test]
fn contours_stop_at_the_support() {
    let contours = experiment("#/missing-normal").posterior.contours(0).unwrap();
    let widest = contours
        .levels
        .iter()
        .flatten()
        .flatten()
        .flatten()
        .fold(0.0, |widest, coordinate| coordinate.abs().max(widest));
    assert!((0.95..=1.0).contains(&widest), "{widest}");
}
