//! The data as binomial rows, and their posterior.

use crate::{
    engine::{Refusal, Setup},
    families::{
        binary,
        regression::{Design, Root, gram, log_normal_prior},
    },
    math::{beta::log_sides, dot},
};
use std::{cell::RefCell, collections::HashMap};

pub struct Rows {
    /// One row for each distinct set of covariates, so that the likelihood costs no more than it must.
    pub design: Design,
    pub trials: Vec<f64>,
    pub successes: Vec<f64>,
    pub prior_precision: f64,
    room: RefCell<Vec<f64>>,
}

impl Rows {
    pub fn new(setup @ Setup { data, .. }: &Setup, prior_sd: f64) -> Result<Self, Refusal> {
        let (responses, cases) =
            (binary::responses(data)?, Design::new(setup, &data.columns[1..])?);
        let (mut places, mut firsts, mut counts) = (HashMap::new(), Vec::new(), Vec::new());
        for (case, (row, response)) in cases.x.row_iter().zip(responses).enumerate() {
            let place = *places
                .entry(Vec::from_iter(row.iter().map(|x| x.to_bits())))
                .or_insert_with(|| {
                    firsts.push(case);
                    counts.push((0.0, 0.0));
                    firsts.len() - 1
                });
            counts[place] = (counts[place].0 + 1.0, counts[place].1 + f64::from(*response > 0.0));
        }
        let (trials, successes) = counts.into_iter().unzip();
        Ok(Self {
            design: Design { x: cases.x.select_rows(&firsts), names: cases.names },
            trials,
            successes,
            prior_precision: prior_sd.powi(-2),
            room: vec![0.0; firsts.len()].into(),
        })
    }

    pub fn log_posterior(&self, beta: &[f64], mut gradient: Option<&mut [f64]>) -> f64 {
        let term =
            |row: usize, psi: f64| self.successes[row] * psi + self.trials[row] * log_sides(psi)[1];
        let slope =
            |row: usize, psi: f64, _| self.successes[row] - self.trials[row] / (1.0 + (-psi).exp());
        self.design.sum_of_terms(
            beta,
            &mut self.room.borrow_mut(),
            gradient.as_deref_mut(),
            term,
            slope,
        ) + log_normal_prior(beta, self.prior_precision, gradient)
    }

    /// The mode, and the factor of the curvature there, by Newton's method with halving.
    pub fn mode(&self) -> (Vec<f64>, Root) {
        let (mut beta, mut root) = (vec![0.0; self.design.p()], Root::default());
        for _ in 0..100 {
            let (predictors, mut gradient) = (self.design.product(&beta), beta.clone());
            let mut curvature = gram(&self.design.x, |row| {
                self.trials[row] * log_sides(predictors[row]).iter().sum::<f64>().exp()
            });
            (0..beta.len()).for_each(|j| curvature[(j, j)] += self.prior_precision);
            root = Root::of(curvature);
            let (height, mut step) =
                (self.log_posterior(&beta, Some(&mut gradient)), gradient.clone());
            root.solve(&mut step);
            let tries = (0..30).map(|halvings| {
                Vec::from_iter(
                    beta.iter().zip(&step).map(|(beta, step)| beta + step * 0.5f64.powi(halvings)),
                )
            });
            match tries.into_iter().find(|next| self.log_posterior(next, None) > height) {
                Some(next) if dot(&step, &gradient) > 1e-8 => beta = next,
                _ => break,
            }
        }
        (beta, root)
    }
}
