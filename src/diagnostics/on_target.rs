//! The on-target check: do the draws come from the exact posterior? R-hat cannot say, since
//! chains can agree on a wrong answer. `docs/diagnostics.md` gives the method and its error rates.

use super::{Defined, Measured, Undefined, chains::Chains, ess, rhat, summary};
use crate::{
    math::{
        marginal::{LongRun, Marginal},
        sorted::Sorted,
    },
    plot::number::significant,
};
use serde::{Deserialize, Serialize};

/// Standard errors from the truth that count as evidence: 1 false alarm in 16,000 tests.
const THRESHOLD: f64 = 4.0;
/// Below this the standard errors are themselves unsure, and a pass would mean little.
pub const LEAST_ESS: f64 = 400.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Verdict {
    OnTarget,
    TooLarge,
    TooSmall,
    TooWide,
    TooNarrow,
    TooFewDraws,
}

impl Verdict {
    pub fn is_miss(self) -> bool {
        !matches!(self, Self::OnTarget | Self::TooFewDraws)
    }

    pub fn text(self) -> &'static str {
        match self {
            Self::OnTarget => "on target",
            Self::TooLarge => "too large",
            Self::TooSmall => "too small",
            Self::TooWide => "too wide",
            Self::TooNarrow => "too narrow",
            Self::TooFewDraws => "too few effective draws to tell",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Check {
    pub verdict: Verdict,
    /// The draws' centre less the exact one.
    pub bias: Defined<Measured>,
    /// Whether that centre is the mean. It is the median where the tails are too heavy.
    pub of_mean: bool,
    /// The exact posterior's [`Marginal::spread`], to judge the bias by.
    pub spread: f64,
    /// Whether a long run stood in for the exact posterior.
    pub is_by_long_run: bool,
}

impl Check {
    /// About the largest bias that a pass could have missed.
    pub fn blind_spot(&self) -> Option<f64> {
        self.bias
            .ok()
            .filter(|_| self.verdict == Verdict::OnTarget)
            .map(|bias| THRESHOLD * bias.error)
    }
}

impl std::fmt::Display for Check {
    /// "too large by 0.041 ± 0.010".
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.verdict.text())?;
        // The verdict rests on ranks; a long tail can pull the mean the other way.
        match (self.verdict, self.bias) {
            (Verdict::TooLarge, Ok(bias)) if bias.value > 0.0 => write!(f, " by {bias}"),
            (Verdict::TooSmall, Ok(bias)) if bias.value < 0.0 => {
                write!(f, " by {}", bias.scaled(-1.0))
            }
            _ => self
                .blind_spot()
                .map_or(Ok(()), |size| write!(f, ", to within {}", significant(size, 1))),
        }
    }
}

/// `ess_bulk` rests on ranks, so it still judges mixing when every draw is far out in one tail.
pub fn check(chains: &[&[f64]], ess_bulk: Defined<Measured>, exact: &Marginal) -> Check {
    let chains = Chains::checked(chains);
    let chains = chains.as_ref().map_err(|reason| *reason);
    Check {
        verdict: chains
            .and_then(|chains| verdict(chains, ess_bulk?.value, exact))
            .unwrap_or(Verdict::TooFewDraws),
        bias: chains.and_then(|chains| bias(chains, exact)),
        of_mean: exact.mean().is_some(),
        spread: exact.spread(),
        is_by_long_run: exact.long_run.is_some(),
    }
}

/// A long run, to stand in for an exact posterior. `None` unless it has converged, and is of a continuous quantity.
pub fn judge(long_run: &[&[f64]]) -> Option<Marginal> {
    let chains = Chains::checked(long_run).ok()?;
    if summary::ess_bulk(long_run).ok()?.value < LEAST_ESS
        || !rhat::has_converged(summary::rhat(long_run))
    {
        return None;
    }
    let sorted = Sorted::new(&chains.values)?;
    let (_, _, sd) = chains.standardised();
    let has_light_tails = sorted.quantile(0.975) - sorted.quantile(0.025) > 3.0 * sd;
    let mut marginal =
        Marginal::through_quantiles(|level| sorted.quantile(level))?.with_mean(has_light_tails);
    let levels = chains.map(|draw| marginal.cdf(draw));
    let (level, _) = mean_of(&levels).ok()?;
    let (width, _) = mean_of(&levels.map(|u| (u - 0.5).abs())).ok()?;
    let [centre, level, width] = [centre(&chains, has_light_tails).ok()?, level, width]
        .map(|Measured { value, error }| [value, error]);
    marginal.long_run = Some(LongRun { centre, level, width });
    Some(marginal)
}

/// On target, u = F(draw) is uniform whatever the tails: u has mean ½, and |u − ½| has mean ¼.
fn verdict(chains: &Chains, ess: f64, exact: &Marginal) -> Defined<Verdict> {
    if ess < LEAST_ESS {
        return Ok(Verdict::TooFewDraws);
    }
    let levels = chains.map(|draw| exact.cdf(draw));
    let [level, width] =
        exact.long_run.map_or([[0.5, 0.0], [0.25, 0.0]], |run| [run.level, run.width]);
    let (shift, shift_ess) = standard_errors_from(level, &levels)?;
    let (width, width_ess) = standard_errors_from(width, &levels.map(|u| (u - 0.5).abs()))?;
    // A large shift also moves |u − ½|, so it is named first.
    Ok(match (shift.abs() > THRESHOLD, width.abs() > THRESHOLD) {
        (true, _) if shift > 0.0 => Verdict::TooLarge,
        (true, _) => Verdict::TooSmall,
        (_, true) if width > 0.0 => Verdict::TooWide,
        (_, true) => Verdict::TooNarrow,
        // Chains that differ in width have good bulk ESS, and errors too large to catch anything.
        _ if shift_ess.min(width_ess) < LEAST_ESS => Verdict::TooFewDraws,
        _ => Verdict::OnTarget,
    })
}

/// How far the mean is from a value that has an error of its own, and the ESS behind that.
fn standard_errors_from([expected, error]: [f64; 2], chains: &Chains) -> Defined<(f64, f64)> {
    let first = chains.values[0];
    if chains.values.iter().all(|&value| value == first) {
        return Ok(((first - expected) * f64::INFINITY, 0.0));
    }
    let (mean, ess) = mean_of(chains)?;
    Ok(((mean.value - expected) / mean.error.hypot(error), ess))
}

/// With its ESS.
fn mean_of(chains: &Chains) -> Defined<(Measured, f64)> {
    let (standard, value, sd) = chains.standardised();
    let ess = ess::of(standard.split())?.value;
    Ok((Measured { value, error: sd / ess.sqrt() }, ess))
}

fn bias(chains: &Chains, exact: &Marginal) -> Defined<Measured> {
    let mean = exact.mean();
    let Measured { value, error } = centre(chains, mean.is_some())?;
    let exact_centre = || [mean.unwrap_or_else(|| exact.quantile(0.5)), 0.0];
    let [truth, its_error] = exact.long_run.map_or_else(exact_centre, |run| run.centre);
    Ok(Measured { value: value - truth, error: error.hypot(its_error) })
}

/// The mean, or the median.
fn centre(chains: &Chains, is_mean: bool) -> Defined<Measured> {
    if is_mean {
        return mean_of(chains).map(|(mean, _)| mean);
    }
    let sorted = Sorted::new(&chains.values).ok_or(Undefined::NotFinite)?;
    Ok(Measured { value: sorted.quantile(0.5), error: ess::quantile_error(chains, &sorted, 0.5)? })
}
