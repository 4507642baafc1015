//! Strategies: ways to draw from a move's conditional. Each tests whether it fits, and says why if not.

mod axes;
mod block;
mod change_point;
mod conjugate;
mod search;
mod transformed;

pub use axes::{Axes, LEARNT_AXES, Surface};
pub use block::{Block, NORMAL_BLOCK};
pub use change_point::ChangePoint;
pub use conjugate::{
    BETA, DIRICHLET, GAMMA, NORMAL, TRUNCATED_NORMAL, WISHART, draw_gammas, each_row,
};
pub use search::{Candidate, DISCRETE_SLICE, ENUMERATION, Line, SLICE, Scale, Slice, Width};
pub use transformed::{GENERALISED_GAMMA, LOG_GAMMA, Transform};

use super::{algebra::Term, moves::Move};
use crate::random::Stream;

/// In the order in which they are tried: the exact ones first.
pub static USUAL: &[Strategy] = &[
    DIRICHLET,
    WISHART,
    NORMAL_BLOCK,
    GAMMA,
    BETA,
    NORMAL,
    TRUNCATED_NORMAL,
    GENERALISED_GAMMA,
    LOG_GAMMA,
    ENUMERATION,
    DISCRETE_SLICE,
    SLICE,
    LEARNT_AXES,
];

#[derive(Clone, Copy)]
pub struct Strategy {
    pub name: &'static str,
    /// For a step that uses it. With none, the step says why the strategies before it declined.
    pub note: Option<&'static str>,
    pub fit: fn(&Move) -> Result<Method, Declined>,
}

/// How to draw a move's trial values.
pub struct Method {
    /// Computed before each draw, with a row for each node.
    pub inputs: Vec<Term>,
    pub draw: Draw,
}

/// One node's values, from its row of the inputs and its range.
pub type ExactDraw = fn(&[f64], [f64; 2], &mut [f64], &mut Stream);

/// A number for every node at once, where bounds play no part. Each input has a row for each, or one for all.
pub type PlateDraw = fn([&[f64]; 2], &mut [f64], &mut Stream);

pub enum Draw {
    Exact(ExactDraw),
    Plate(PlateDraw),
    Block(Block),
    /// For the rest the first input is the log density, which is computed again for each value tried.
    /// It leaves out what any change points account for, which take the further inputs two by two.
    Enumeration(Vec<ChangePoint>),
    Slice(Slice),
    /// The further inputs are a gamma's shape and rate. The slice is for when its draws are out of bounds.
    Transformed(Transform, Slice),
    /// With each unknown's scale.
    Axes(Vec<Scale>),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Declined {
    /// It is for another kind of node, which is not worth a word.
    OtherKind,
    /// The density of this variable's nodes has another form.
    Density(usize),
    Bounds,
    ManyValues,
    TooLarge,
}

/// "slice: y rules out gamma and normal", where `subject` names each reason.
pub fn note(
    taken: &Strategy,
    declined: &[(&Strategy, Declined)],
    subject: impl Fn(usize) -> String,
) -> String {
    if let Some(note) = taken.note {
        return note.into();
    }
    let mut reasons = Vec::<(String, Vec<&str>)>::new();
    for &(strategy, why) in declined {
        let cause = match why {
            Declined::OtherKind => continue,
            Declined::Density(variable) => format!("{} rules", subject(variable)),
            Declined::Bounds => "its bounds rule".into(),
            Declined::ManyValues => "its many values rule".into(),
            Declined::TooLarge => "its size rules".into(),
        };
        match reasons.iter_mut().find(|(earlier, _)| *earlier == cause) {
            Some((_, names)) => names.push(strategy.name),
            None => reasons.push((cause, vec![strategy.name])),
        }
    }
    let clauses = Vec::from_iter(
        reasons.iter().map(|(cause, names)| format!("{cause} out {}", names.join(" and "))),
    );
    if clauses.is_empty() {
        taken.name.into()
    } else {
        format!("{}: {}", taken.name, clauses.join(", and "))
    }
}

/// Declines a move of another kind.
fn only_if(is_of_its_kind: bool) -> Result<(), Declined> {
    if is_of_its_kind { Ok(()) } else { Err(Declined::OtherKind) }
}
