//! Who mixes best, worked out once for the cards, the bars, the headline and the prose.

use super::results::{Card, Results};
use crate::{
    diagnostics::{Measured, doubt::Doubt},
    plot::number::{fixed, listed, significant},
};

/// What a ranking needs to know of one sampler's run.
#[derive(Clone, Copy)]
pub struct Entry<'a> {
    pub name: &'a str,
    /// Per 1,000 draws.
    pub ess: Option<Measured>,
    /// Shared by samplers that are one Markov chain.
    pub chain_name: Option<&'a str>,
    pub doubt: Option<Doubt>,
}

pub struct Ranking<'a> {
    /// In the order of the cards, so the first is the baseline.
    entries: Vec<Entry<'a>>,
}

/// A sampler's effective draws as a multiple of the baseline's.
#[derive(Clone, Debug, PartialEq)]
pub struct Multiple {
    /// "21".
    pub figure: String,
    /// Whether either run has yet to converge.
    pub is_rough: bool,
    /// The names of the samplers that it cannot be told from.
    pub ties: Vec<String>,
    pub ties_with_baseline: bool,
}

/// An ESS per 1,000 draws, wherever it is written.
pub fn ess_text(ess: f64) -> String {
    if ess < 10.0 { significant(ess, 2) } else { fixed(ess, 0) }
}

impl<'a> Entry<'a> {
    fn of(card: &'a Card) -> Self {
        let report = card.report.as_deref();
        Self {
            name: &card.name,
            ess: report.and_then(|report| report.ess_per_thousand().ok()),
            chain_name: card.chain_name(),
            doubt: card.doubt(),
        }
    }

    fn is_ranked(&self) -> bool {
        self.ess.is_some() && self.doubt.is_none()
    }

    fn racing_ess(&self) -> Option<Measured> {
        self.ess.filter(|_| self.doubt != Some(Doubt::OffTarget))
    }

    /// A run that has not converged has no error to be within.
    fn ties_with(&self, other: &Self) -> bool {
        let is_same_chain = self.chain_name.is_some() && self.chain_name == other.chain_name;
        let both = self.ess.zip(other.ess).filter(|_| self.is_ranked() && other.is_ranked());
        both.is_some_and(|(ours, theirs)| is_same_chain || !ours.differs_from(theirs))
    }
}

impl Results {
    /// If adding missing data has made the chain clearly worse than the model's own.
    pub fn on_augmenting(&self) -> Option<&'static str> {
        let ess =
            |id: &str| Entry::of(self.cards.iter().find(|card| card.trial.sampler.id == id)?).ess;
        let (written, augmented) = (ess("as-written")?, ess("augmented")?);
        (augmented.value < written.value && augmented.differs_from(written))
            .then_some("Augmenting mixes worse here than slicing does, so it pays only if its sweeps are cheaper.")
    }

    /// Whether each of these samplers races, and ties with every other of them.
    pub fn are_tied(&self, ids: &[&str]) -> bool {
        let entry =
            |id: &&str| self.cards.iter().find(|card| card.trial.sampler.id == *id).map(Entry::of);
        let entries: Option<Vec<Entry>> = ids.iter().map(entry).collect();
        entries
            .is_some_and(|all| all.iter().all(|one| all.iter().all(|other| one.ties_with(other))))
    }

    pub fn ranking(&self) -> Ranking<'_> {
        Ranking { entries: self.cards.iter().map(Entry::of).collect() }
    }
}

impl Ranking<'_> {
    fn ratio(&self, index: usize) -> Option<f64> {
        Some(self.entries.get(index)?.racing_ess()?.value / self.entries[0].racing_ess()?.value)
    }

    pub fn multiple(&self, index: usize) -> Option<Multiple> {
        let (ratio, entry) = (self.ratio(index)?, &self.entries[index]);
        let others = self.entries.iter().enumerate().filter(|&(place, _)| place != index);
        let ties = others.filter(|(_, other)| entry.ties_with(other));
        Some(Multiple {
            figure: significant(ratio, 2),
            is_rough: !entry.is_ranked() || !self.entries[0].is_ranked(),
            ties_with_baseline: entry.ties_with(&self.entries[0]),
            ties: ties.map(|(_, other)| other.name.into()).collect(),
        })
    }

    /// The best of the cards after the first, or the first that ties with it.
    pub fn best_rival(&self) -> Option<usize> {
        let worths = (1..self.entries.len())
            .filter_map(|index| Some((index, self.entries[index].racing_ess()?.value)));
        let (best, _) = worths.max_by(|(_, a), (_, b)| a.total_cmp(b))?;
        (1..best).find(|&index| self.entries[index].ties_with(&self.entries[best])).or(Some(best))
    }

    /// Who leads, and who is left out of the ranking. `None` for a sampler alone that is on target.
    pub fn sentence(&self) -> Option<String> {
        let names = |is_among: fn(&&Entry) -> bool| {
            let names =
                Vec::from_iter(self.entries.iter().filter(is_among).map(|entry| entry.name));
            (!names.is_empty()).then(|| listed(&names))
        };
        let unsettled =
            names(|entry| entry.ess.is_some() && entry.doubt == Some(Doubt::NotConverged));
        let sentences = [
            self.lead(),
            unsettled
                .filter(|_| self.entries.len() > 1)
                .map(|names| format!("Not converged, so not ranked: {names}.")),
            names(|entry| entry.doubt == Some(Doubt::OffTarget))
                .map(|names| format!("Off target: {names}.")),
        ];
        sentences.into_iter().flatten().reduce(|text, more| format!("{text} {more}"))
    }

    /// Among the runs that have converged on the target.
    fn lead(&self) -> Option<String> {
        let ess = |index: usize| Some(self.entries[index].racing_ess()?.value);
        let mut ranked = Vec::from_iter(
            (0..self.entries.len()).filter(|&index| self.entries[index].is_ranked()),
        );
        ranked.sort_by(|&a, &b| ess(b).unwrap_or(0.0).total_cmp(&ess(a).unwrap_or(0.0)));
        let (best, last) = match ranked[..] {
            [best, .., last] => (best, last),
            [only]
                if self.entries.iter().filter(|entry| entry.racing_ess().is_some()).count() > 1 =>
            {
                return Some(format!(
                    "{} leads, as the only one to settle.",
                    self.entries[only].name
                ));
            }
            _ => return None,
        };
        let (mut leaders, behind): (Vec<usize>, Vec<usize>) =
            ranked.iter().partition(|&&index| self.entries[index].ties_with(&self.entries[best]));
        leaders.sort_unstable();
        let names = listed(&Vec::from_iter(leaders.iter().map(|&index| self.entries[index].name)));
        let standing = match (leaders.len(), behind.len()) {
            (_, 0) if ranked.len() == self.entries.len() => {
                return Some("No winner: the gaps are within Monte Carlo error.".into());
            }
            (_, 0) => return Some(format!("{names} tie within Monte Carlo error.")),
            (1, _) => format!("{names} leads."),
            _ => format!("{names} tie for the lead."),
        };
        // The figure is a card's, and so is always against the baseline.
        let example = if leaders == [0] { last } else { best };
        let is_telling = ranked.contains(&0) && (leaders == [0] || !leaders.contains(&0));
        let worth = self.multiple(example).filter(|_| is_telling).map(|multiple| {
            let (name, baseline) = (self.entries[example].name, self.entries[0].name);
            format!(" One draw of “{name}” is worth about {} of “{baseline}”.", multiple.figure)
        });
        Some(standing + &worth.unwrap_or_default())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn race(worths: &[f64]) -> Ranking<'static> {
        let entry = |(name, &value): (&'static str, &f64)| Entry {
            name,
            ess: Some(Measured { value, error: 10.0 }),
            chain_name: None,
            doubt: None,
        };
        Ranking { entries: ["A", "B", "C", "D"].into_iter().zip(worths).map(entry).collect() }
    }

    #[test]
    fn noise_is_a_tie_and_a_real_gap_is_a_lead() {
        let told = |worths: &[f64]| race(worths).sentence().unwrap_or_default();
        assert_eq!(told(&[400.0]), "");
        assert_eq!(told(&[400.0, 100.0, 410.0]), "A and C tie for the lead.");
        assert!(told(&[400.0, 420.0]).starts_with("No winner"));
        assert_eq!(
            told(&[100.0, 390.0, 410.0]),
            "B and C tie for the lead. One draw of “C” is worth about 4.1 of “A”."
        );
        assert_eq!(
            told(&[400.0, 100.0, 200.0]),
            "A leads. One draw of “B” is worth about 0.25 of “A”."
        );
    }

    #[test]
    fn samplers_that_tie_keep_their_own_figures_and_name_each_other() {
        let ranking = race(&[100.0, 390.0, 200.0, 410.0]);
        let told = [1, 2, 3].map(|index| ranking.multiple(index).unwrap());
        let told = told.map(|multiple| format!("{} {}", multiple.figure, multiple.ties.concat()));
        assert_eq!(told, ["3.9 D", "2.0 ", "4.1 B"]);
        assert_eq!(ranking.best_rival(), Some(1));
        assert_eq!(race(&[300.0, 10.0, 400.0]).best_rival(), Some(2));
    }

    #[test]
    fn a_chain_never_beats_itself() {
        let mut ranking = race(&[350.0, 450.0]);
        ranking.entries.iter_mut().for_each(|entry| entry.chain_name = Some("haar"));
        assert!(ranking.sentence().unwrap().starts_with("No winner"));
    }

    #[test]
    fn only_runs_that_have_converged_on_the_target_are_ranked() {
        let mut ranking = race(&[10.0, 200.0, 400.0, 900.0]);
        ranking.entries[0].doubt = Some(Doubt::NotConverged);
        ranking.entries[3].doubt = Some(Doubt::OffTarget);
        assert_eq!(
            ranking.sentence().unwrap(),
            "C leads. Not converged, so not ranked: A. Off target: D."
        );
        assert!(ranking.multiple(2).unwrap().is_rough && ranking.multiple(3).is_none());
        ranking.entries[1].doubt = Some(Doubt::NotConverged);
        assert!(ranking.sentence().unwrap().starts_with("C leads, as the only one"));
        ranking.entries[0].doubt = Some(Doubt::OffTarget);
        assert_eq!(ranking.multiple(2), None);
    }
}
