//! The crowd is real, and each lab opens on its point.

use super::*;
use crate::{
    experiment::link::parse_query,
    labs,
    math::mean,
    report::quantity::Report,
    run::{
        crowd::{CrowdRequest, STRETCH, Stretch},
        exact::Exact,
    },
};

fn opening(lab: &str) -> Page {
    Page::opening(&labs::find(lab).unwrap())
}

fn crowd(page: &Page, trial: &Trial, from: Vec<Vec<u8>>) -> Stretch {
    let quantity = page.view.quantity_id(&page.experiment);
    let exact = Exact::of(&trial.target()).unwrap();
    let target = Report::quantile_levels()
        .filter_map(|level| Some(exact.get(&quantity)?.quantile(level)))
        .collect();
    CrowdRequest { trial: trial.clone(), plane: page.view.plane, size: 200, quantity, target, from }
        .advance()
        .unwrap()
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
        let start = trial.start(sampler.as_ref(), 0).locate(0);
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
        assert!(crowds[0].arrival.unwrap() > other.arrival.unwrap() + 2);
    }
}

#[test]
fn a_wrong_samplers_crowd_never_arrives() {
    let page = changed(opening("student-t"), "sampler=marginal:gamma=20");
    assert_eq!(crowd(&page, &page.experiment.trials().next().unwrap(), Vec::new()).arrival, None);
}

#[test]
fn every_lab_opens_on_a_race_with_its_words() {
    for lab in EVERY_LAB.iter() {
        let (page, problems) = Page::from_link(&format!("#/{}?{}", lab.id, lab.opening));
        assert_eq!((&page, problems), (&Page::opening(lab), Vec::new()));
        assert!(
            page.view.tab.is_race() && lab.samplers.iter().all(|own| !own.gist.is_empty()),
            "{lab:?}"
        );
        let sampler = page.experiment.posterior.reference().unwrap();
        let inset = sampler.start([0.0; 2], crate::random::stream(1, "test", 0)).inset();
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
        .fold(0.0, |widest, own| own.abs().max(widest));
    assert!((0.95..=1.0).contains(&widest), "{widest}");
}
