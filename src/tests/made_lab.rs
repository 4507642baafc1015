//! A lab made at run time travels the same road as the built-in ones.

use crate::{
    engine::{
        Engine, Formula, Knob, Lab, Origin, PlaneText, Properties, Quantity, Recipe, Role, Scan,
        StepText, guide::Guide,
    },
    experiment::{
        Experiment, Trial,
        link::{Page, parse_query},
        sweep::Subject,
    },
    figures::mixing,
    labs,
    math::marginal::Marginal,
    plot::{Point, figure::Series},
    random::{Stream, normal},
    report::{
        quantity::Report,
        results::{Card, Results},
    },
    run::{exact::Exact, replay::Replay, sweep::Sweep},
};
use std::sync::Arc;

type Draw = Box<dyn Fn(&mut Point, &mut Stream)>;

struct Gibbs {
    names: [String; 2],
    mean: f64,
    draws: Vec<Draw>,
}

impl Properties for Gibbs {
    fn quantities(&self) -> Vec<Quantity> {
        self.names.iter().map(|name| Role::Parameter.named(name, name)).collect()
    }

    fn exact(&self) -> Vec<(String, Marginal)> {
        vec![(self.names[0].clone(), Marginal::normal(self.mean, 1.0).unwrap())]
    }
}

impl Scan for Gibbs {
    type State = Point;

    fn properties(&self) -> &dyn Properties {
        self
    }

    fn step_count(&self) -> usize {
        self.draws.len()
    }

    fn start(&self, start: crate::engine::Start, _: &mut Stream) -> Point {
        start.offset.map(|side| self.mean + 3.0 * side)
    }

    fn take_step(&self, step: usize, state: &mut Point, rng: &mut Stream) {
        self.draws[step](state, rng);
    }

    fn record(&self, state: &Point, draw: &mut Vec<f64>) {
        draw.extend(state);
    }

    fn locate(&self, state: &Point, _: usize) -> Point {
        *state
    }

    fn set_coordinate(&self, state: &mut Point, id: &str, value: f64) {
        state[usize::from(id == self.names[1])] = value;
    }
}

/// From "NAME NAME MEAN": a pair of unit normals, with a knob for their correlation.
fn tilted_normal(text: &str) -> Result<Lab, String> {
    let [x, y, mean] = Vec::from_iter(text.split(' '))[..] else {
        return Err("three words".into());
    };
    let (names, mean): (_, f64) = ([x, y].map(String::from), mean.parse().unwrap());
    let knob = Knob {
        id: format!("cor_{x}_{y}").into(),
        label: format!("cor({x}, {y})").into(),
        ..Knob::new("", "", -0.9, 0.9)
    };
    let step = |name: String| StepText {
        id: name.clone().into(),
        name: name.clone().into(),
        label: format!("{name} given the other").into(),
        holds: Formula(format!("<math><mi>{name}</mi></math>").into()),
        formula: Vec::new(),
        note: text.to_owned().into(),
        is_general: false,
        imputes: name == y,
        knobs: Vec::new(),
    };
    let plane = PlaneText {
        id: "both".into(),
        name: format!("({x}, {y})").into(),
        coordinates: names.clone().map(Into::into),
        labels: names.clone().map(Into::into),
    };
    let (recipe, rho) = (Recipe::new("gibbs", "Gibbs", Series::BLUE, names.clone()), knob.clone());
    let engine = Engine::new(names.clone().map(step), [plane], move |setup| {
        let rho = setup.settings.get(&rho);
        let draw = |id: &&str| -> Draw {
            let k = usize::from(*id == names[1]);
            Box::new(move |state, rng| {
                state[k] =
                    mean + rho * (state[1 - k] - mean) + (1.0 - rho * rho).sqrt() * normal(rng)
            })
        };
        Ok(Gibbs { names: names.clone(), mean, draws: setup.steps.iter().map(draw).collect() })
    });
    Ok(Lab {
        id: "typed".into(),
        name: format!("{x} and {y}").into(),
        knobs: vec![knob],
        line_up: vec![recipe.id.clone()],
        reference: recipe.id.clone(),
        samplers: vec![recipe],
        shown: x.to_owned().into(),
        missing_data: Some(y.to_owned().into()),
        ..Lab::new(engine)
    })
}

pub fn of_origin(origin: &Origin) -> Result<Arc<Lab>, String> {
    Ok(Arc::new(Lab { origin: origin.clone(), ..tilted_normal(&origin.texts[0])? }))
}

fn experiment(text: &str, query: &str) -> Experiment {
    let lab = labs::make(Origin { maker: "tilted".into(), texts: vec![text.into()] }).unwrap();
    let mut page = Page::new(Experiment::new(&lab));
    assert_eq!(page.apply(parse_query(query)), [""; 0]);
    page.experiment
}

/// As a worker receives it.
fn posted(trial: &Trial) -> Trial {
    postcard::from_bytes(&postcard::to_stdvec(trial).unwrap()).unwrap()
}

#[test]
fn it_runs_in_a_worker_and_is_scored_replayed_drawn_and_exported() {
    let experiment = experiment("height weight 170", "cor_height_weight=0.8&start=height:160");
    let trial = posted(&experiment.trials().next().unwrap());
    let run = trial.run(trial.build().unwrap().as_ref());
    let exact = Exact::of(&trial.posterior.target()).unwrap();
    let report = Report::of(&run.kept("height"), exact.get("height"));
    let lag1 = report.summary.lag1.unwrap();
    assert!((lag1.value - 0.64).abs() < 4.5 * lag1.error);
    assert_eq!(report.check.unwrap().verdict.text(), "on target");

    let contours = trial.posterior.contours(0).unwrap();
    let (from, spans) = (run.chains[0].checkpoints[0].clone(), contours.spans);
    let replay = Replay {
        trial: trial.clone(),
        from: Some(from),
        iterations: 0..1,
        guided_from: 0,
        plane: 0,
        spans,
    };
    let first = replay.moves().unwrap().get(0).unwrap().clone();
    assert_eq!((first.from[0], first.to[1]), (160.0, first.from[1]));
    assert!(matches!(first.guide, Some(Guide::Line(_))));

    let mut csv = Vec::new();
    run.write_csv(&mut csv, 0..1).unwrap();
    assert!(csv.starts_with(b".chain,.iteration,.draw,height,weight\n"));
    let results = Results {
        cards: vec![Card::new(
            &experiment,
            0,
            trial.profile("height", 0).ok(),
            exact.clone().into(),
            Ok(run.into()),
            Some(report.into()),
        )],
        quantity: experiment.quantities().remove(0),
        experiment,
        plane: 0,
        exact: exact.into(),
        contours: contours.into(),
        limit: None,
    };
    assert!(mixing::autocorrelations(&results, &[0]).unwrap().description.contains("Gibbs 0.6"));
}

#[test]
fn its_knob_can_be_swept_and_its_steps_rearranged() {
    let experiment = experiment("a b 0", "sampler=gibbs&sampler=custom:steps=a,a");
    let mut sweep = Sweep::new(&experiment, &Subject::Knob(experiment.knobs().remove(0)), "a");
    sweep.values = vec![0.0, 0.9];
    for (cell, expected) in sweep.cells()[0].iter().zip([0.0, 0.81]) {
        let lag1 = cell.measure().unwrap().measured;
        assert!((lag1.value - expected).abs() < 4.5 * lag1.error);
    }
    let custom = experiment.trials().nth(1).unwrap();
    assert_eq!(custom.remarks(), ["Not space-filling: it never updates b."]);
}

#[test]
fn an_edit_of_its_text_makes_another_lab_under_the_same_id() {
    let [before, again, after] =
        ["a b 0", "a b 0", "a b 50"].map(|text| experiment(text, "").trials().next().unwrap());
    assert_eq!(posted(&before), again);
    assert_ne!(before, after);
    // Built models are remembered by their lab, so a mistaken equality would show here.
    let last_draw = |trial: &Trial| trial.run(trial.build().unwrap().as_ref()).kept("a")[0][2_499];
    assert!((last_draw(&after) - last_draw(&before) - 50.0).abs() < 1e-9);
}

#[test]
fn a_lab_that_is_no_longer_among_the_recent_ones_is_made_again() {
    let trial = experiment("a b 7", "").trials().next().unwrap();
    assert!(Arc::ptr_eq(&posted(&trial).posterior.lab, &trial.posterior.lab));
    for mean in 0..10 {
        experiment(&format!("c d {mean}"), "");
    }
    let again = posted(&trial);
    assert!(!Arc::ptr_eq(&again.posterior.lab, &trial.posterior.lab));
    assert_eq!(again, trial);
}
