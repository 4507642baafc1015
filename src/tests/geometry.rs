//! The plane must tell the truth: its lines, its densities and its contours.

use super::*;
use crate::{
    engine::{contours::SHARES, guide::Guide},
    math::{marginal::Marginal, mean, variance},
    plot::Point,
    random,
    random::goodness::check_uniform,
    run::replay::{Moves, Replay},
};

fn film(trial: &Trial, plane: usize) -> Moves {
    let from = trial.run(trial.build().unwrap().as_ref()).chains[0].checkpoints[0].clone();
    let spans = trial.posterior.contours(plane).unwrap().spans;
    Replay {
        trial: trial.clone(),
        from: Some(from),
        iterations: 3..6,
        guided_from: 4,
        plane,
        spans,
    }
    .moves()
    .unwrap()
}

#[test]
fn each_stated_conditional_is_what_its_step_draws() {
    let others = [
        "#/student-t?data=darwin&nu=2.5&sampler=conditional:alpha=0.17",
        "#/student-t?sampler=marginal:beta=40:gamma=3",
        "#/two-level?latent=cauchy&sampler=interwoven",
        "#/hierarchical?sampler=custom:steps=sufficient-mu",
    ];
    for trial in every_trial().chain(others.map(trial)) {
        let (sampler, planes) = (trial.build().unwrap(), &trial.posterior.lab.engine.planes);
        let (mut chain, mut rng) = (trial.start(sampler.as_ref(), 0), random::stream(1, "test", 0));
        for step in 0..sampler.step_count() {
            if let Some(conditional) = chain.conditional(step) {
                let axis_in = |plane: usize| {
                    planes[plane].coordinates.iter().position(|id| *id == conditional.coordinate)
                };
                let (plane, axis) =
                    (0..planes.len()).find_map(|plane| Some((plane, axis_in(plane)?))).unwrap();
                let mut rehearse = || chain.rehearse(step, plane, &mut rng)[axis];
                let pilot: Vec<f64> = (0..100).map(|_| rehearse()).collect();
                let peak = (conditional.log_density)(mean(&pilot));
                let density = |x| ((conditional.log_density)(x) - peak).exp();
                let exact =
                    Marginal::around(&density, mean(&pilot), variance(&pilot).sqrt()).unwrap();
                let fit = check_uniform(60_000, || exact.cdf(rehearse()));
                assert_eq!(
                    fit,
                    Ok(()),
                    "{:?} {} step {step}",
                    trial.posterior.lab,
                    trial.sampler.title(&trial.posterior.lab)
                );
            }
            chain.take_step(step);
        }
    }
}

#[test]
fn steps_move_along_the_slopes_of_the_design() {
    const UP: f64 = f64::INFINITY;
    let cases: [(&str, &[f64]); 17] = [
        ("#/student-t?sampler=standard", &[UP, 0.0]),
        ("#/student-t?sampler=conditional:alpha=0.37", &[UP, 0.37]),
        ("#/student-t?sampler=marginal", &[UP, UP, 0.0]),
        ("#/student-t?sampler=alternating", &[UP, 0.0, UP, 1.0]),
        ("#/student-t?sampler=asis", &[UP, 0.0, 1.0]),
        ("#/multivariate-t?sampler=asis", &[UP, 0.0, 1.0]),
        ("#/hierarchical?sampler=sufficient", &[UP, 0.0]),
        ("#/probit?sampler=asis", &[UP, 0.0, 1.0]),
        ("#/probit?sampler=px-da", &[UP, UP, 0.0]),
        ("#/censored?data=factorial&sampler=direction", &[UP, 0.0, 1.0]),
        ("#/poisson-ar1?data=data1&draws=9&sampler=custom:steps=impute,2s", &[UP, 0.0]),
        ("#/three-level?sampler=custom:steps=impute-x,sufficient,ancillary", &[UP, 0.0, 1.0]),
        ("#/mixture?sampler=custom:steps=sufficient", &[0.0]),
        ("#/two-level?observation=cauchy&sampler=interwoven:alpha=0.2:alpha2=0.9", &[UP, 0.2, 0.9]),
        ("#/student-t?sampler=custom:steps=sufficient,impute", &[1.0, UP]),
        ("#/two-level?sampler=asis", &[UP, 0.0, 1.0]),
        ("#/two-level?sampler=conditional:alpha=0.8", &[UP, 0.8]),
    ];
    let slope =
        |[x0, y0]: Point, [x1, y1]: Point| if x0 == x1 { UP } else { (y1 - y0) / (x1 - x0) };
    for (link, slopes) in cases {
        let moves = film(&trial(link), 0);
        for (step, &expected) in slopes.iter().enumerate() {
            let taken = moves.get(4 * slopes.len() + step).unwrap();
            let Some(Guide::Line(line)) = &taken.guide else {
                panic!("{link}: step {step} has no line")
            };
            for found in [slope(taken.from, taken.to), slope(line[0].0, line[20].0)] {
                assert!(
                    found == expected || (found - expected).abs() < 1e-9,
                    "{link}: {found} at step {step}"
                );
            }
        }
    }
}

#[test]
fn a_step_that_is_no_line_in_a_plane_is_not_drawn_as_one() {
    let moves = film(&trial("#/student-t?sampler=standard"), 1);
    assert_eq!(moves.get(8).unwrap().guide, Some(Guide::Still));
    assert!(matches!(moves.get(9).unwrap().guide, Some(Guide::Scatter(_))));
}

#[test]
fn the_replay_is_the_run() {
    let trial = trial("#/student-t?sampler=marginal&start=log_sigma2:3,size:1.5");
    let (run, moves) = (trial.run(trial.build().unwrap().as_ref()), film(&trial, 0));
    assert_eq!(moves.get(5 * 3 + 2).unwrap().to[0], run.all("log_sigma2")[0][5]);
    let [x, y] = trial.start(trial.build().unwrap().as_ref(), 0).locate(0);
    assert!((x - 3.0).abs() < 1e-12 && (y - 1.5).abs() < 1e-12);
}

#[test]
#[ignore = "long"]
fn contours_hold_their_share_of_the_draws() {
    let is_inside = |[x, y]: Point, rings: &[Vec<Point>]| {
        let edges = rings.iter().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
        let crossed = edges.filter(|(a, b)| {
            (a[1] > y) != (b[1] > y) && x < a[0] + (y - a[1]) / (b[1] - a[1]) * (b[0] - a[0])
        });
        crossed.count() % 2 == 1
    };
    let others = [
        "#/student-t?data=darwin&nu=0.5",
        "#/student-t?data=t9&nu=100",
        "#/two-level?variance=0.001",
    ];
    for experiment in EVERY_LAB.iter().map(Experiment::new).chain(others.map(experiment)) {
        let sampler = experiment.posterior.reference().unwrap();
        for plane in experiment.posterior.outline().unwrap().planes {
            let contours = experiment.posterior.contours(plane).unwrap();
            // Half of the posterior may be in a mirror mode, which one chain never reaches.
            let sides: &[f64] =
                if experiment.lab().has_mirror_mode { &[1.0, -1.0] } else { &[0.0] };
            let from = |&side: &f64| {
                let mut chain = sampler.start(
                    crate::engine::Start::towards([side, 0.0]),
                    random::stream(1, "test", 0),
                );
                (0..10_000 / sides.len()).map(move |_| {
                    (0..3).for_each(|_| chain.iterate());
                    chain.locate(plane)
                })
            };
            let points: Vec<Point> = sides.iter().flat_map(from).collect();
            for (rings, share) in contours.levels.iter().zip(SHARES) {
                let inside =
                    points.iter().filter(|&&point| is_inside(point, rings)).count() as f64 / 1e4;
                assert!(
                    (inside - share).abs() < 0.035,
                    "{:?}, plane {plane}: {inside} for {share}",
                    experiment.posterior
                );
            }
        }
    }
}

#[test]
fn slow_contours_are_first_framed_by_axes_that_hold_their_centre() {
    for (lab, is_slow) in [("student-t", false), ("volatility", true), ("poisson-ar1", true)] {
        let posterior = experiment(&format!("#/{lab}")).posterior;
        let (first, full) = (posterior.first_contours(0).unwrap(), posterior.contours(0).unwrap());
        assert_eq!(first.levels.is_empty(), is_slow, "{lab}");
        assert_eq!(first == full, !is_slow, "{lab}");
        for &[x, y] in full.levels.last().unwrap().iter().flatten() {
            assert!(first.spans[0].contains(x) && first.spans[1].contains(y), "{lab}");
        }
    }
}

#[test]
fn a_kernels_trail_is_the_move_that_it_made() {
    use crate::engine::kernels::Ending;
    for link in
        ["#/shapes?sampler=metropolis:jump=3", "#/shapes?sampler=hmc", "#/student-t?sampler=nuts"]
    {
        let (trial, spans) = (trial(link), [crate::plot::axis::Span::new(-9.0, 9.0); 2]);
        let moves =
            Replay { trial, from: None, iterations: 0..60, guided_from: 0, plane: 0, spans }
                .moves()
                .unwrap();
        assert!(moves.moves.iter().any(|step| step.from != step.to));
        for taken in moves.moves {
            let Some(Guide::Trail(trail)) = taken.guide else { panic!("{link}") };
            assert!(taken.from == taken.to || trail.legs.concat().contains(&taken.to), "{link}");
            assert!(trail.ending != Ending::Rejected || taken.from == taken.to, "{link}");
        }
    }
}
