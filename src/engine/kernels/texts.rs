//! The kernels' knobs, and what the page says of each.

use super::Kernel;
use crate::{
    engine::{Knob, Recipe, StepText},
    plot::figure::Series,
};

const SIZES: &[f64] =
    &[0.01, 0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.7, 1.0, 1.5, 2.0, 3.0, 5.0, 10.0];
const TUNED: &str = "Left empty, it is tuned in warm-up";

pub const JUMP: Knob = Knob::new("jump", "δ, size of a proposal", 0.01, 10.0)
    .default(1.0)
    .stopping_at(SIZES)
    .sweep(&[0.05, 0.1, 0.2, 0.5, 1.0, 2.0, 5.0, 10.0])
    .optional("tuned", TUNED);
pub const STEP_SIZE: Knob = Knob::new("step_size", "ε, step size", 0.01, 10.0)
    .default(0.2)
    .stopping_at(SIZES)
    .sweep(&[0.02, 0.05, 0.1, 0.2, 0.5, 1.0])
    .optional("tuned", TUNED);
pub const LEAPFROGS: Knob = Knob::new("leapfrogs", "L, leapfrog steps", 1.0, 200.0)
    .default(10.0)
    .whole()
    .stopping_at(&[1.0, 2.0, 3.0, 5.0, 7.0, 10.0, 15.0, 20.0, 30.0, 50.0, 100.0, 200.0])
    .sweep(&[1.0, 2.0, 5.0, 10.0, 20.0, 50.0]);

impl Kernel {
    /// The sampler that is this one step.
    pub fn recipe(self) -> Recipe {
        let (id, name, series, gist) = match self {
            Self::Metropolis => {
                ("metropolis", "Metropolis", Series::OCHRE, "Jumps blindly, and may be refused.")
            }
            Self::Slice => ("slice", "Slice", Series::PURPLE, "Moves one coordinate at a time."),
            Self::Langevin => ("langevin", "Langevin", Series::ORANGE, "Jumps with a lean uphill."),
            Self::Hmc => ("hmc", "HMC", Series::SEVENTH, "Glides along the density."),
            Self::Nuts => {
                ("nuts", "NUTS", Series::EIGHTH, "Glides until it turns back. It tunes itself.")
            }
        };
        Recipe::new(id, name, series, [id]).gist(gist)
    }

    pub fn step_text(self) -> StepText {
        let kick = tex!(
            r"p \leftarrow p + \tfrac\varepsilon2 \nabla\log\pi,\quad x \leftarrow x + \varepsilon p,\quad p \leftarrow p + \tfrac\varepsilon2 \nabla\log\pi"
        );
        let (name, formula, note, knobs) = match self {
            Self::Metropolis => (
                "propose, and test",
                vec![
                    tex!(r"x_j' \sim N(x_j,\ \delta^2 s_j^2)"),
                    tex!(r"\text{accept with chance }\min\{1,\ \pi(x')/\pi(x)\}"),
                ],
                "A random walk. A rejected proposal repeats the old draw. Each scale s is fitted in warm-up, or is 1 for the five shapes.",
                vec![JUMP],
            ),
            Self::Slice => (
                "slice each",
                vec![tex!(r"u \sim U(0,\ \pi(x)),\quad x_j \sim U\{x_j : \pi(x) > u\}")],
                "Steps out and shrinks, one coordinate at a time (Neal 2003).",
                Vec::new(),
            ),
            Self::Langevin => (
                "lean, and test",
                vec![tex!(r"x' \sim N(x + \tfrac{\varepsilon^2}2 \nabla\log\pi,\ \varepsilon^2)")],
                "HMC with a single leapfrog step, whose ε varies by up to a fifth.",
                vec![STEP_SIZE],
            ),
            Self::Hmc => (
                "glide, and test",
                vec![tex!(r"p \sim N(0, I)\text{, then }L\text{ times:}"), kick],
                "Follows the leapfrog path, and accepts its end by the change in energy. Each path varies ε by up to a fifth, and x is in units of its fitted scales.",
                vec![STEP_SIZE, LEAPFROGS],
            ),
            Self::Nuts => (
                "double, and pick",
                vec![tex!(r"p \sim N(0, I)\text{, then 1, 2, 4, … times:}"), kick],
                "Doubles the path, forwards or back, until its ends turn towards each other, and picks a point on it by its density (Hoffman & Gelman 2014; Betancourt 2017).",
                Vec::new(),
            ),
        };
        let recipe = self.recipe();
        StepText {
            id: recipe.id,
            name: name.into(),
            label: recipe.name,
            holds: match self.needs_gradient() {
                true => tex!(r"\text{needs the density }\pi\text{ and its gradient}"),
                false => tex!(r"\text{needs only the density }\pi"),
            },
            formula,
            note: note.into(),
            imputes: true,
            is_general: true,
            knobs,
        }
    }
}
