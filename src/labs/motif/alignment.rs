//! The sequences, and the counts of bases in a choice of sites.

use super::WIDTH;
use crate::{
    engine::{Refusal, Setup},
    random,
    random::Stream,
};
use serde::{Deserialize, Serialize};

const MOST_BASES: usize = 200_000;

/// A number for each base at each place in a site.
pub type Profile = Vec<[f64; 4]>;

pub struct Sequences {
    pub names: Vec<String>,
    pub bases: Vec<Vec<u8>>,
    pub width: usize,
    log_factorials: Vec<f64>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Alignment {
    /// Counted from 0.
    pub starts: Vec<usize>,
    /// Each count plus the prior's 1.
    pub counts: Profile,
}

impl Sequences {
    pub fn new(Setup { data, settings, .. }: &Setup) -> Result<Self, Refusal> {
        let (width, n) = (settings.get(&WIDTH) as usize, data.columns.len());
        let total: usize = data.columns.iter().map(|column| column.values.len()).sum();
        if n < 2 || total > MOST_BASES {
            return Err(format!("This lab takes 2 or more sequences, with up to {MOST_BASES} bases in all; these are {n}, with {total}.").into());
        }
        if let Some(short) = data.columns.iter().find(|column| column.values.len() < width) {
            let message = format!(
                "“{}” has {} bases, too few for a site of {width}.",
                short.name,
                short.values.len()
            );
            return Err(Refusal::of_knob(&WIDTH, message));
        }
        Ok(Self {
            names: data.columns.iter().map(|column| column.name.clone()).collect(),
            bases: data
                .columns
                .iter()
                .map(|column| column.values.iter().map(|&code| code as u8).collect())
                .collect(),
            log_factorials: (0..=n).map(|count| libm::lgamma(count as f64 + 1.0)).collect(),
            width,
        })
    }

    /// How many places a sequence's site can start at.
    pub fn places(&self, sequence: usize) -> usize {
        self.bases[sequence].len() + 1 - self.width
    }

    pub fn align(&self, starts: Vec<usize>) -> Alignment {
        let mut counts = vec![[1.0; 4]; self.width];
        starts
            .iter()
            .enumerate()
            .for_each(|(sequence, &start)| self.tally(sequence, start, 1.0, &mut counts));
        Alignment { starts, counts }
    }

    pub fn at_random(&self, rng: &mut Stream) -> Alignment {
        self.align(
            (0..self.bases.len())
                .map(|sequence| random::index(self.places(sequence), rng))
                .collect(),
        )
    }

    /// Every site moved by `shift`, or as far as its sequence allows.
    pub fn shifted(&self, starts: &[usize], shift: isize) -> Alignment {
        let moved = |(sequence, start): (usize, &usize)| {
            start.saturating_add_signed(shift).min(self.places(sequence) - 1)
        };
        self.align(starts.iter().enumerate().map(moved).collect())
    }

    pub fn tally(&self, sequence: usize, start: usize, weight: f64, counts: &mut [[f64; 4]]) {
        counts
            .iter_mut()
            .zip(&self.bases[sequence][start..])
            .for_each(|(column, &base)| column[usize::from(base & 3)] += weight);
    }

    /// The product of `profile` over the site at each start: (7), if the profile is the counts.
    pub fn weigh(&self, sequence: usize, profile: &[[f64; 4]], weights: &mut Vec<f64>) {
        weights.clear();
        weights.resize(self.places(sequence), 1.0);
        for (j, column) in profile.iter().enumerate() {
            weights
                .iter_mut()
                .zip(&self.bases[sequence][j..])
                .for_each(|(weight, &base)| *weight *= column[usize::from(base & 3)]);
        }
    }

    /// The log of (8).
    pub fn log_score(&self, alignment: &Alignment) -> f64 {
        alignment
            .counts
            .as_flattened()
            .iter()
            .map(|&count| self.log_factorials[count as usize - 1])
            .sum()
    }
}
