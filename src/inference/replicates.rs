//! An observed array beside replicates of it, in a plot that suits its kind of numbers.

use crate::{
    engine::analysis::Panel,
    language::inspect::{Measure, Replicator},
    math::sorted::Sorted,
    plot::{
        axis::{Axis, Span, Tick, Ticks},
        figure::{Figure, Glyph, Ink, Series, Shape},
        number::{fixed, significant},
        readout::Readout,
    },
};
use std::ops::RangeInclusive;

const BAND: [f64; 2] = [0.05, 0.95];
const MOST_DOTS: usize = 30;
/// Counts that are fewer, or more spread out, than these would leave each value too seldom seen.
const FEWEST_TO_TALLY: usize = 30;
const WIDEST_TO_TALLY: f64 = 25.0;
/// A group of yes-or-no outcomes has at least so many trials, if there are enough for three groups.
const LEAST_TRIALS: f64 = 8.0;

/// Some numbers that sum up a data set. Each is a dot for the real one, and a band for its replicates.
pub enum Statistic {
    /// How often each of these counts occurs. The first and the last take in all beyond them.
    Tallies(RangeInclusive<i64>),
    /// The share of successes in each group of observations, from the least expected to the most.
    Shares { groups: Vec<Vec<usize>>, trials: Vec<f64> },
    /// The values at these ranks, from 0.
    Ordered(Vec<usize>),
}

impl Statistic {
    /// `replicates` are from the posterior.
    pub fn suiting(array: &Replicator, replicates: &[Vec<f64>]) -> Self {
        let count = array.observed.len();
        let bulk = Sorted::new(&array.observed)
            .map(|sorted| [0.0, 0.95].map(|level| sorted.quantile(level).ceil()));
        match (&array.measure, bulk) {
            (Measure::Successes(trials), _) if trials.iter().any(|&trials| trials > 0.0) => {
                Self::shares(trials, replicates)
            }
            (Measure::Counts, Some([least, most]))
                if count >= FEWEST_TO_TALLY && most - least <= WIDEST_TO_TALLY =>
            {
                Self::Tallies(least as i64..=most.max(least + 1.0) as i64)
            }
            _ => {
                let dots = count.min(MOST_DOTS);
                Self::Ordered((0..dots).map(|dot| dot * (count - 1) / (dots - 1).max(1)).collect())
            }
        }
    }

    fn shares(trials: &[f64], replicates: &[Vec<f64>]) -> Self {
        let expected = Vec::from_iter((0..trials.len()).map(|place| {
            replicates.iter().map(|replicate| replicate[place]).sum::<f64>() / trials[place]
        }));
        let mut places = Vec::from_iter((0..trials.len()).filter(|&place| trials[place] > 0.0));
        places.sort_by(|&a, &b| expected[a].total_cmp(&expected[b]));
        let total: f64 = trials.iter().sum();
        let most = if total > 2.0 * places.len() as f64 { MOST_DOTS } else { 10 };
        let count = ((total / LEAST_TRIALS) as usize).clamp(3, most).min(places.len());
        let group = |group: usize| {
            places[group * places.len() / count..(group + 1) * places.len() / count].to_vec()
        };
        Self::Shares { groups: (0..count).map(group).collect(), trials: trials.to_vec() }
    }

    fn of(&self, values: &[f64]) -> Vec<f64> {
        match self {
            Self::Tallies(counts) => {
                let mut tallies = vec![0.0; counts.clone().count()];
                for &value in values {
                    tallies[((value as i64).clamp(*counts.start(), *counts.end()) - counts.start())
                        as usize] += 1.0;
                }
                tallies
            }
            Self::Shares { groups, trials } => {
                let total =
                    |of: &[f64], group: &[usize]| group.iter().map(|&place| of[place]).sum::<f64>();
                groups.iter().map(|group| total(values, group) / total(trials, group)).collect()
            }
            Self::Ordered(ranks) => {
                let mut values = values.to_vec();
                values.sort_unstable_by(f64::total_cmp);
                ranks.iter().map(|&rank| values[rank].clamp(-1e100, 1e100)).collect()
            }
        }
    }

    /// The titles of the two axes, and a name for each dot.
    fn words(&self, name: &str) -> ([String; 2], Vec<String>) {
        match self {
            Self::Tallies(counts) => {
                let text = |count: i64| match count {
                    _ if count == *counts.end() => format!("{count}+"),
                    2.. if count == *counts.start() => format!("≤{count}"),
                    _ => count.to_string(),
                };
                ([name.into(), "how many".into()], counts.clone().map(text).collect())
            }
            Self::Shares { groups, .. } => (
                ["groups, by fitted chance".into(), "share of successes".into()],
                (1..=groups.len()).map(|group| group.to_string()).collect(),
            ),
            Self::Ordered(ranks) => (
                ["rank".into(), name.into()],
                ranks.iter().map(|rank| (rank + 1).to_string()).collect(),
            ),
        }
    }

    /// A replicate with an undefined value is passed over. `None` if most have one.
    pub fn panel(
        &self,
        title: &str,
        array: &Replicator,
        replicates: &[Vec<f64>],
        series: Series,
    ) -> Option<Panel> {
        let defined =
            replicates.iter().filter(|replicate| !replicate.iter().any(|value| value.is_nan()));
        let statistics = Vec::from_iter(defined.map(|replicate| self.of(replicate)));
        if 2 * statistics.len() <= replicates.len() {
            return None;
        }
        let dots = self.of(&array.observed);
        let band = |dot: usize| {
            let sorted =
                Sorted::new(&Vec::from_iter(statistics.iter().map(|statistic| statistic[dot])))?;
            Some(BAND.map(|level| sorted.quantile(level)))
        };
        let bands = (0..dots.len()).map(band).collect::<Option<Vec<_>>>()?;
        let is_outside = |dot: usize| dots[dot] < bands[dot][0] || dots[dot] > bands[dot][1];
        let outside = (0..dots.len()).filter(|&dot| is_outside(dot)).count();

        // Under a vague prior the bands would leave the data a flat line.
        let of_data = Span::covering(dots.iter().copied());
        let floor = matches!(self, Self::Tallies(_)).then_some(0.0);
        let of_all = Span::covering(bands.iter().flatten().chain(&dots).copied().chain(floor));
        let reach = if matches!(self, Self::Ordered(_)) && dots.len() > 1 {
            of_data.padded(10.0)
        } else {
            of_all
        };
        let span = Span::new(of_all.low.max(reach.low), of_all.high.min(reach.high));
        let mut note = format!(
            "Dots are your data, and bands hold 90 % of replicates. Outside: {outside} of {}.",
            dots.len()
        );
        if span != of_all {
            note += " The bands run far beyond the plot.";
        }

        let ([across, up], names) = self.words(&array.name);
        let last = names.len() - 1;
        let step = names.len().div_ceil(6);
        let tick = |(dot, name): (usize, &String)| Tick { at: dot as f64, text: name.clone() };
        let ticks = names
            .iter()
            .enumerate()
            .filter(|(dot, _)| (dot % step == 0 && dot + step <= last) || *dot == last)
            .map(tick);
        let x = Axis::new(across, Span::new(-0.6, dots.len() as f64 - 0.4))
            .with_ticks(Ticks::Given(ticks.collect()));
        let mut figure = Figure::new(x, Axis::new(up, span.padded(0.06)), &note);
        let mut notes = Vec::new();
        for (dot, &[low, high]) in bands.iter().enumerate() {
            let (x, hair) = (dot as f64, span.width() / 150.0);
            let bar = Shape::rectangle(
                [x - 0.38, low.max(span.at(-1.0)) - hair],
                [x + 0.38, high.min(span.at(2.0)) + hair],
            );
            let (glyph, ink) = if is_outside(dot) {
                (Glyph::Square, Ink::High)
            } else {
                (Glyph::Circle, Ink::Text)
            };
            figure.marks.push(bar.inked(Ink::Series(series)).opacity(0.3));
            figure.marks.push(Shape::Dots(vec![[x, dots[dot]]], glyph).inked(ink).size(2.6));
            let [value, low, high] = [dots[dot], low, high].map(|value| match self {
                Self::Tallies(_) => fixed(value, 0),
                _ => significant(value, 3),
            });
            notes.push((
                [x, dots[dot]],
                format!("{}: {value}\nreplicates: {low} to {high}", names[dot]),
            ));
        }
        figure.readout = Readout::Notes(notes);
        Some(Panel::plot(title, figure).noted(note))
    }
}
