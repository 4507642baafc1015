//! Figures as plain data, and their layout in pixels. Nothing here knows about a screen.

pub mod axis;
pub mod compose;
pub mod contour;
pub mod decimate;
pub mod figure;
pub mod inset;
pub mod layout;
pub mod number;
pub mod readout;
mod turns;
pub mod words;

/// `[x, y]`, in a figure's data coordinates or, after layout, in pixels.
pub type Point = [f64; 2];

/// The point `fraction` of the way from `from` to `to`.
pub fn between(from: Point, to: Point, fraction: f64) -> Point {
    [0, 1].map(|k| from[k] + fraction * (to[k] - from[k]))
}
