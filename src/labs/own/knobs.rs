//! A typed model's sliders: for the constants of its data, and for its samplers.

use crate::{
    engine::{Knob, knob::Travel},
    families::{
        student::{ALPHA, NU},
        working_prior::{self, RENAMED},
    },
    language::description::{Constant, Description},
    plot::number,
};

/// The keys of a link, which a constant of the same name must make way for.
const TAKEN: &str = "v data table name file sampler draws warmup chains seed start show plane tab sweep score only panels \
    embed lesson stop example model values inits monitor axes plain fill jump";
const MULTIPLES: [f64; 13] =
    [0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0];

/// Under their usual ids.
pub fn of_samplers() -> impl Iterator<Item = Knob> {
    [ALPHA].into_iter().chain(working_prior::KNOBS.to_vec())
}

/// A sampler's knob makes way for a constant that has its id.
pub fn of_sampler(usual: &Knob, description: &Description) -> Knob {
    if description.constants.iter().any(|constant| constant.name == usual.id) {
        Knob { id: format!("{RENAMED}{}", usual.id).into(), ..usual.clone() }
    } else {
        usual.clone()
    }
}

pub fn of_constant(&Constant { ref name, value, is_whole, is_degrees }: &Constant) -> Knob {
    let around = |unit: f64| Vec::from_iter((-10..=10).map(|step| value + unit * f64::from(step)));
    let mut stops = match value {
        _ if is_degrees => NU.stops(),
        _ if is_whole => {
            Vec::from_iter((0..=20).map(|step| (value.max(10.0) * f64::from(step) / 10.0).round()))
        }
        _ if value > 0.0 => MULTIPLES.map(|multiple| value * multiple).into(),
        _ => around(value.abs().max(2.5) / 5.0),
    };
    for stop in stops.iter_mut().filter(|stop| **stop != value && **stop != 0.0) {
        *stop = number::rounded(*stop, stop.abs() * 1e-6);
    }
    stops.push(value);
    stops.sort_by(f64::total_cmp);
    stops.dedup();
    let limit = (1e3 * value.abs()).max(1e12);
    Knob {
        id: if TAKEN.split(' ').any(|key| key == name) {
            format!("data-{name}")
        } else {
            name.clone()
        }
        .into(),
        label: name.clone().into(),
        default: value,
        sweep: Vec::from_iter(stops.iter().copied().step_by(stops.len().div_ceil(13))).into(),
        travel: Travel::Stops(stops.into()),
        is_whole,
        is_advanced: !is_degrees,
        ..Knob::new("", "", -limit, limit)
    }
}
