//! The laws of drawing without replacement.

use super::{
    Domain::*, Draw, End, Law, Point, Tails, Values, ZERO_TO_ONE, numbers, parameters::parameter,
    with_last,
};
use crate::{
    language::algebra::{
        Known, Term,
        routines::{Routine, by_differences},
        special::log_sum_outwards,
    },
    random::{Stream, uniform},
};
use libm::{exp, lgamma, log};

pub static LAWS: &[Law] = &[
    // Fisher's non-central hypergeometric: how many of those drawn are of the first kind.
    Law {
        names: &["dhyper"],
        parameters: &[
            parameter("first kind", Count),
            parameter("second kind", Count),
            parameter("drawn", Count),
            parameter("odds ratio", Positive),
        ],
        values: Values::Count,
        support: [End::Fixed(0.0), End::Parameter(2)],
        log_density: |point| {
            let (x, [first, second, drawn, odds]) = point.x_and_parameters();
            let cells = [x, first - x, drawn - x, second - drawn + x];
            let of_cells = cells.map(|cell| cell.require_at_least(0.0) - cell.log_factorial());
            x.weighing(odds.log()) + point.terms.sum_of(of_cells)
                - x.call(&HYPERGEOMETRIC_TOTAL, &urn_of(point))
        },
        draw: Draw::Number(|parameters, rng| Urn::new(parameters).draw(rng)),
        tails: Tails::Both(|point| {
            let x = point.x();
            x.call_for_two(&HYPERGEOMETRIC_TAILS, &[&urn_of(point)[..], &[x.term]].concat())
        }),
        typical: |parameters| vec![Urn::new(parameters).mode()],
        location_scale: None,
        example: "9, 12, 8, 1.5",
    },
    // Which items are in a sample of a fixed size. A sample's chance goes as the product of its weights.
    Law {
        names: &["dsample"],
        parameters: &[parameter("weights", Weights), parameter("size", Count)],
        values: Values::Multinomial,
        support: ZERO_TO_ONE,
        log_density: |point| {
            let size = point.parameter(1);
            let of_items = point.pairs().map(|(x, weight)| x.weighing(weight.log()));
            let inputs = [point.parameters[0].terms(), &[size.term]].concat();
            point.terms.sum_of(of_items) - size.call(&SAMPLE_TOTAL, &inputs)
                + point.sum(point.value).require_between([size.term; 2])
        },
        draw: Draw::Array(|parameters, draw, rng| {
            let (weights, size) = with_last(parameters);
            let Some(totals) = log_totals(weights, size) else { return draw.fill(f64::NAN) };
            let mut wanted = size as usize;
            for (item, x) in draw.iter_mut().enumerate().rev() {
                let chance_left_out = exp(totals[item][wanted] - totals[item + 1][wanted]);
                *x = f64::from(wanted > 0 && uniform(rng) >= chance_left_out);
                wanted -= *x as usize;
            }
        }),
        tails: Tails::None,
        typical: |parameters| {
            let (weights, size) = with_last(parameters);
            let mut items = Vec::from_iter(0..weights.len());
            items.sort_by(|&a, &b| weights[b].total_cmp(&weights[a]));
            let mut sample = vec![0.0; weights.len()];
            items.into_iter().take(size as usize).for_each(|item| sample[item] = 1.0);
            sample
        },
        location_scale: None,
        example: "c(2, 0.5, 1.5, 1), 2",
    },
];

fn urn_of(point: Point) -> [Term; 4] {
    std::array::from_fn(|place| point.parameter(place).term)
}

pub static HYPERGEOMETRIC_TOTAL: Routine = Routine {
    name: "hypergeometric total",
    outputs: |_| 1,
    work: |_| 100,
    value: |inputs, log_total| log_total[0] = Urn::new(inputs).log_total(),
    slopes: |inputs, weights, slopes| {
        by_differences(&HYPERGEOMETRIC_TOTAL, inputs, weights, slopes)
    },
    known: Known::NOTHING,
    written_out: None,
};

/// Of the urn, and then a count.
pub static HYPERGEOMETRIC_TAILS: Routine = Routine {
    name: "hypergeometric tails",
    outputs: |_| 2,
    work: |_| 300,
    value: |inputs, tails| {
        let urn = Urn::new(inputs);
        let last_below = inputs[4].floor();
        let log_total = urn.log_total();
        tails[0] = exp(urn.log_sum_within([f64::NEG_INFINITY, last_below]) - log_total);
        tails[1] = exp(urn.log_sum_within([last_below + 1.0, f64::INFINITY]) - log_total);
    },
    slopes: |inputs, weights, slopes| {
        by_differences(&HYPERGEOMETRIC_TAILS, inputs, weights, slopes)
    },
    known: Known::UNIT,
    written_out: None,
};

/// Of the weights, and then the size.
pub static SAMPLE_TOTAL: Routine = Routine {
    name: "total of samples",
    outputs: |_| 1,
    work: |inputs| inputs.saturating_mul(inputs),
    value: |inputs, log_total| {
        let (weights, size) = with_last(inputs);
        let size = size.round();
        log_total[0] = log_totals(weights, size)
            .map_or(f64::NAN, |totals| totals[weights.len()][size as usize]);
    },
    slopes: |inputs, weights, slopes| by_differences(&SAMPLE_TOTAL, inputs, weights, slopes),
    known: Known::NOTHING,
    written_out: None,
};

struct Urn {
    first: f64,
    second: f64,
    drawn: f64,
    odds: f64,
}

impl Urn {
    fn new(parameters: &[f64]) -> Self {
        let [first, second, drawn, odds] = numbers(parameters);
        Self { first: first.round(), second: second.round(), drawn: drawn.round(), odds }
    }

    fn range(&self) -> [f64; 2] {
        [(self.drawn - self.second).max(0.0), self.first.min(self.drawn)]
    }

    /// In proportion to its chance.
    fn log_weight(&self, x: f64) -> f64 {
        let cells = [x, self.first - x, self.drawn - x, self.second - self.drawn + x];
        if cells.iter().any(|&cell| cell < 0.0) {
            return f64::NEG_INFINITY;
        }
        x * log(self.odds) - cells.into_iter().map(|cell| lgamma(cell + 1.0)).sum::<f64>()
    }

    /// By bisection, since the weights rise and then fall.
    fn mode(&self) -> f64 {
        let [mut low, mut high] = self.range().map(|end| end.min(1e15));
        while low < high {
            let middle = low.midpoint(high).floor();
            if self.log_weight(middle + 1.0) > self.log_weight(middle) {
                low = middle + 1.0;
            } else {
                high = middle;
            }
        }
        low
    }

    fn log_sum_within(&self, [low, high]: [f64; 2]) -> f64 {
        let log_term =
            |x: f64| if low <= x && x <= high { self.log_weight(x) } else { f64::NEG_INFINITY };
        log_sum_outwards(self.mode().max(low).min(high), log_term)
    }

    fn log_total(&self) -> f64 {
        self.log_sum_within(self.range())
    }

    /// By inversion, taking the values in turn on either side of the mode.
    fn draw(&self, rng: &mut Stream) -> f64 {
        const FARTHEST: i32 = 20_000;
        let mode = self.mode();
        let log_total = self.log_total();
        if !log_total.is_finite() {
            return f64::NAN;
        }
        let mut left = uniform(rng);
        let mut values =
            (0..FARTHEST).flat_map(|step| [-step, step + 1]).map(|step| mode + f64::from(step));
        let drawn = values.find(|&x| {
            left -= exp(self.log_weight(x) - log_total);
            left < 0.0
        });
        drawn.unwrap_or(mode)
    }
}

/// At `[n][k]`, the log of the total weight of the samples of k among the first n items.
/// `None` if there are too few items for the size.
fn log_totals(weights: &[f64], size: f64) -> Option<Vec<Vec<f64>>> {
    if !(0.0..=weights.len() as f64).contains(&size) {
        return None;
    }
    let mut row = vec![f64::NEG_INFINITY; size as usize + 1];
    row[0] = 0.0;
    let mut totals = vec![row.clone()];
    for &weight in weights {
        for k in (1..row.len()).rev() {
            let [without, with] = [row[k], row[k - 1] + log(weight)];
            if with != f64::NEG_INFINITY {
                row[k] = without.max(with) + libm::log1p(exp(-(without - with).abs()));
            }
        }
        totals.push(row.clone());
    }
    Some(totals)
}
