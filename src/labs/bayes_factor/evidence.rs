//! The data as counts of flips, and their probability under each hypothesis.

use crate::{data::Table, engine::Refusal, math::beta::log_beta};

const MOST_GAPS: usize = 200;

/// How often b differs from a, and how often c differs from b.
pub type Flips = [usize; 2];

pub struct Evidence {
    /// How many rows say something of α, and of β.
    trials: Flips,
    /// In the rows whose b is known.
    pub known: Flips,
    /// For each row whose b is missing: the flips that it adds if b is 0, and if b is 1.
    pub gaps: Vec<[Flips; 2]>,
}

pub fn plus(one: Flips, other: Flips) -> Flips {
    [one[0] + other[0], one[1] + other[1]]
}

impl Evidence {
    /// A missing a or c integrates out, and takes its trial with it.
    pub fn new(data: &Table) -> Result<Self, Refusal> {
        let column = |j: usize| {
            data.columns[j]
                .checked(|value| value.is_nan() || value == 0.0 || value == 1.0, "0, 1 or missing")
        };
        let mut evidence = Self { trials: [0; 2], known: [0; 2], gaps: Vec::new() };
        for ((&a, &b), &c) in column(0)?.iter().zip(column(1)?).zip(column(2)?) {
            let flips = |b: f64| [a, c].map(|end| usize::from(end == 1.0 - b));
            evidence.trials = plus(evidence.trials, [a, c].map(|end| usize::from(!end.is_nan())));
            match b.is_nan() {
                true => evidence.gaps.push([flips(0.0), flips(1.0)]),
                false => evidence.known = plus(evidence.known, flips(b)),
            }
        }
        match evidence.gaps.len() {
            found if found > MOST_GAPS => {
                Err(format!("This lab takes up to {MOST_GAPS} rows with b missing, not {found}.")
                    .into())
            }
            _ => Ok(evidence),
        }
    }

    /// The Beta shapes of α and of β, given complete data.
    pub fn shapes(&self, flips: Flips, is_null: bool) -> [[f64; 2]; 2] {
        let shape =
            |flips: usize, trials: usize| [flips as f64 + 1.0, (trials - flips) as f64 + 1.0];
        match is_null {
            true => [shape(flips[0] + flips[1], self.trials[0] + self.trials[1]); 2],
            false => [0, 1].map(|k| shape(flips[k], self.trials[k])),
        }
    }

    /// log π₀(Y, Z) and log π₁(Y, Z).
    pub fn log_marginals(&self, flips: Flips) -> [f64; 2] {
        [
            log_beta(self.shapes(flips, true)[0]),
            self.shapes(flips, false).map(log_beta).iter().sum(),
        ]
    }

    /// Every total of flips that the gaps can make, with its posterior probability together with
    /// each hypothesis. The ways to make each total are counted one gap at a time.
    pub fn posterior(&self) -> Vec<(Flips, [f64; 2])> {
        let side = self.gaps.len() + 1;
        let mut ways = vec![0.0; side * side];
        ways[0] = 1.0;
        for options in &self.gaps {
            let before = std::mem::replace(&mut ways, vec![0.0; side * side]);
            for (total, count) in before.into_iter().enumerate().filter(|(_, count)| *count > 0.0) {
                options.iter().for_each(|flips| ways[total + flips[0] * side + flips[1]] += count);
            }
        }
        let totals = ways.into_iter().enumerate().filter(|(_, count)| *count > 0.0).map(
            |(total, count): (_, f64)| {
                let flips = plus(self.known, [total / side, total % side]);
                (flips, self.log_marginals(flips).map(|log| log + count.ln()))
            },
        );
        let totals = Vec::from_iter(totals);
        let peak = totals.iter().flat_map(|total| total.1).fold(f64::MIN, f64::max);
        let sum: f64 = totals.iter().flat_map(|total| total.1).map(|log| (log - peak).exp()).sum();
        totals
            .into_iter()
            .map(|(flips, logs)| (flips, logs.map(|log| (log - peak).exp() / sum)))
            .collect()
    }

    pub fn bayes_factor(&self) -> f64 {
        let posterior = self.posterior();
        let [null, alternative] =
            [0, 1].map(|k| posterior.iter().map(|total| total.1[k]).sum::<f64>());
        null / alternative
    }
}
