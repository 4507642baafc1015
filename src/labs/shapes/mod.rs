//! The classic targets in two dimensions, for a first lecture on MCMC.

mod model;
mod shape;

use crate::{
    engine::{Example, Idea, Knob, Lab, Recipe, kernels::Kernel, knob::Choice, texts},
    plot::figure::Series,
};

const SHAPE: Knob = Knob::choice(
    "shape",
    "Shape",
    const {
        &[
            Choice::new("tilted", "Tilted normal"),
            Choice::new("banana", "Banana"),
            Choice::new("ring", "Ring"),
            Choice::new("modes", "Two modes"),
            Choice::new("funnel", "Neal’s funnel"),
        ]
    },
);
const RHO: Knob = Knob::new("rho", "ρ, correlation", -0.999, 0.999)
    .default(0.9)
    .stopping_at(&[-0.9, -0.5, 0.0, 0.3, 0.5, 0.7, 0.8, 0.9, 0.95, 0.98, 0.99, 0.999])
    .sweep(&[0.0, 0.5, 0.8, 0.9, 0.95, 0.99]);

pub fn lab() -> Lab {
    let kernels = [Kernel::Metropolis, Kernel::Langevin, Kernel::Hmc, Kernel::Nuts];
    Lab {
        id: "shapes".into(),
        name: "Five shapes: a first look".into(),
        idea: Idea::FirstLook,
        emblem: "shape=banana&start=x:0,y:0".into(),
        question: "How do Gibbs, Metropolis and HMC move?".into(),
        headline: "Shuffle, jump or glide".into(),
        invitation: "On a thin ridge Gibbs shuffles and Metropolis is turned back, but HMC glides along it. Raise ρ, or change the shape.".into(),
        model: vec![tex!(r"(x, y) \sim \pi"), tex!(r"\pi\text{ is known up to a constant}")],
        source: "The usual examples; the funnel is from Neal (2003)".into(),
        knobs: vec![SHAPE, RHO],
        samplers: vec![
            Recipe::new("gibbs", "Gibbs", Series::GREY, ["x", "y"]).gist("Moves along one axis at a time."),
            Recipe::new("independent", "Independent", Series::GREEN, ["independent"]).gist("Draws from the target itself."),
        ],
        line_up: texts(["gibbs", "metropolis", "hmc", "nuts"]),
        reference: "independent".into(),
        shown: "x".into(),
        opening: "rho=0.95&jump=0.5&step_size=0.15&start=x:2.8,y:2.6".into(),
        examples: vec![
            Example::new("Two modes", "A gradient is no help in crossing a valley. A long blind jump is.", "shape=modes&jump=3"),
            Example::new("Divergences in the funnel", "No one step size suits both the neck and the mouth. The crosses mark where NUTS diverged.", "shape=funnel&sampler=gibbs&sampler=nuts"),
        ],
        ..Lab::of::<model::Shapes>()
    }
    .offering(kernels.map(|kernel| model::FORM.offer(kernel)))
}
