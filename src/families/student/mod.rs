//! What the labs with t errors share.

pub mod likelihood;
mod margin;

pub use margin::Margin;

use crate::engine::Knob;

pub const NU: Knob = Knob::new("nu", "ν, degrees of freedom", 0.5, 100.0)
    .default(1.0)
    .stopping_at(&[
        0.5, 0.6, 0.7, 0.8, 0.9, 1.0, 1.1, 1.2, 1.35, 1.5, 1.75, 2.0, 2.25, 2.5, 2.75, 3.0, 3.5,
        4.0, 4.5, 5.0, 6.0, 7.0, 8.0, 9.0, 10.0, 12.0, 15.0, 17.5, 20.0, 25.0, 30.0, 35.0, 40.0,
        50.0, 60.0, 70.0, 85.0, 100.0,
    ])
    .sweep(&[0.5, 1.0, 2.0, 4.0, 9.0, 20.0, 50.0, 100.0])
    .about("The smaller ν is, the heavier the tails, and the more the weights vary.");

pub const ALPHA: Knob = Knob::new("alpha", "α, working exponent", 0.0, 1.0)
    .default(0.5)
    .sweep(&[0.0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0])
    .about("It sets what is held still while θ moves, and so the slope of that move. Every α has the same posterior.");
