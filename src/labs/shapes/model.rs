//! The model, and its steps along the axes.

use super::{RHO, SHAPE, shape::Shape};
use crate::{
    engine::{
        Coordinate, Hint, Knob, Model, Plane, Properties, Quantity, Refusal, Role, Setup, Step,
        kernels::{Form, slice},
    },
    math::marginal::Marginal,
    plot::Point,
    random::{Stream, normal},
};

const IDS: [&str; 2] = ["x", "y"];

pub struct Shapes(Shape);

pub const FORM: Form<Shapes> = Form {
    read: |_, state, x| x.extend(state),
    write: |_, x, state| state.copy_from_slice(x),
    log_density: |Shapes(shape), x, gradient| {
        let (height, slopes) = shape.at([x[0], x[1]]);
        gradient.into_iter().for_each(|gradient| gradient.copy_from_slice(&slopes));
        height
    },
    complete: |_, _, _| (),
    // So that a slider's value is a length in the plane.
    fits_scales: false,
};

fn redraw<const J: usize>(Shapes(shape): &Shapes, at: &mut Point, rng: &mut Stream) {
    let (now, other) = (at[J], at[1 - J]);
    at[J] = match shape {
        Shape::Tilted(rho) => rho * other + (1.0 - rho * rho).sqrt() * normal(rng),
        _ => slice::next(
            |tried| shape.at(if J == 0 { [tried, other] } else { [other, tried] }).0,
            now,
            slice::WIDTH,
            rng,
        ),
    };
}

const ACROSS: Step<Shapes> = Step {
    id: "x",
    name: "across",
    label: "x | y",
    holds: tex!(r"\text{holds }y\text{ fixed}"),
    formula: &[tex!(r"x \sim \pi(x \mid y)")],
    note: "An exact draw for the normal, and a slice step for the other shapes.",
    imputes: false,
    knobs: &[],
    run: redraw::<0>,
    conditional: None,
};

const fn axis<const J: usize>() -> Coordinate<Shapes> {
    Coordinate {
        id: IDS[J],
        label: IDS[J],
        get: |_, at| at[J],
        set: |_, at, value| at[J] = value.clamp(-100.0, 100.0),
    }
}

impl Model for Shapes {
    type State = Point;
    const STEPS: &[Step<Self>] = &[
        ACROSS,
        Step {
            id: "y",
            name: "up or down",
            label: "y | x",
            holds: tex!(r"\text{holds }x\text{ fixed}"),
            formula: &[tex!(r"y \sim \pi(y \mid x)")],
            run: redraw::<1>,
            ..ACROSS
        },
        Step {
            id: "independent",
            name: "a fresh draw",
            label: "x, y",
            holds: tex!(r"\text{holds nothing fixed}"),
            formula: &[tex!(r"(x, y) \sim \pi")],
            note: "What every sampler would do if it could.",
            run: |Shapes(shape), at, rng| *at = shape.draw(rng),
            ..ACROSS
        },
    ];
    const PLANES: &[Plane<Self>] = &[Plane {
        id: "plane",
        name: "(x, y)",
        axes: [axis::<0>(), axis::<1>()],
        density: Some(|Shapes(shape), _| Box::new(|at| shape.at(at).0)),
    }];

    fn new(setup: &Setup) -> Result<Self, Refusal> {
        Ok(Self(Shape::of(setup.settings)))
    }

    fn start(&self, [across, along]: [f64; 2], _: &mut Stream) -> Point {
        [2.2 * along, 2.2 * along - 0.4 * across]
    }

    fn record(&self, at: &Point, draw: &mut Vec<f64>) {
        draw.extend(at);
    }
}

impl Properties for Shapes {
    fn quantities(&self) -> Vec<Quantity> {
        IDS.map(|id| Role::Parameter.named(id, id)).into()
    }

    fn exact(&self) -> Vec<(String, Marginal)> {
        IDS.map(String::from).into_iter().zip(self.0.marginals().into_iter().flatten()).collect()
    }

    fn hint(&self, knob: &Knob) -> Option<Hint> {
        match self.0 {
            shape if *knob == SHAPE => Some(shape.text().into()),
            Shape::Tilted(_) => None,
            _ => (*knob == RHO).then(|| "Only the tilted normal has it".into()),
        }
    }
}

#[test]
fn every_gradient_is_the_slope() {
    for shape in 0..5 {
        let mut settings = crate::engine::Settings::default();
        settings.set(&SHAPE, f64::from(shape));
        crate::engine::kernels::tests::assert_sound(&FORM, &Default::default(), &settings);
    }
}
