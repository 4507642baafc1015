//! The workbench's figures: results in, marks out. No browser is needed to make or test one.

pub mod convergence;
pub mod diagnosis;
pub mod distribution;
pub mod fit;
pub mod growing_trace;
pub mod mixing;
pub mod plane;
pub mod prior_map;
pub mod sweep;
pub mod thumbnail;
pub mod trace;
mod trail;

use crate::{
    plot::figure::{Figure, Series},
    report::{
        quantity::Report,
        results::{Card, Results},
    },
};

/// A figure, or what to say in its place.
pub type Drawn = Result<Figure, String>;

/// Whose draws they are: a card's, or those of another program.
#[derive(Clone, Copy)]
pub struct Named<'a> {
    pub name: &'a str,
    pub series: Series,
    /// The autocorrelations that theory gives, from lag 0; often none.
    pub theory: &'a [f64],
}

impl<'a> Named<'a> {
    pub fn of(card: &'a Card) -> Self {
        Self {
            name: &card.name,
            series: card.series,
            theory: card.profile.as_ref().map_or(&[], |profile| &profile.theory),
        }
    }
}

fn named_reports(results: &Results) -> Vec<(Named<'_>, &Report)> {
    results.reports().map(|(card, report)| (Named::of(card), report)).collect()
}
