//! Says who mixes best, without mistaking noise for a win.

use crate::{
    diagnostics::Measured,
    plot::{number, number::listed},
};

pub struct Entry<'a> {
    pub name: &'a str,
    pub ess: Measured,
    /// Shared by samplers that are one Markov chain.
    pub chain_name: Option<&'a str>,
}

impl Entry<'_> {
    fn ties_with(&self, other: &Self) -> bool {
        (self.chain_name.is_some() && self.chain_name == other.chain_name)
            || !self.ess.differs_from(other.ess)
    }
}

/// Each entry's ESS, replaced by the mean of those that tie. From the best down, each leads a group
/// of the rest that it cannot be told from.
pub fn shared_within_ties(entries: &[Entry]) -> Vec<f64> {
    let (mut left, mut shared) = (Vec::from_iter(0..entries.len()), vec![0.0; entries.len()]);
    left.sort_by(|&a, &b| entries[b].ess.value.total_cmp(&entries[a].ess.value));
    while let Some(&best) = left.first() {
        let group =
            Vec::from_iter(left.extract_if(.., |&mut own| entries[own].ties_with(&entries[best])));
        let mean =
            group.iter().map(|&own| entries[own].ess.value).sum::<f64>() / group.len() as f64;
        group.into_iter().for_each(|own| shared[own] = mean);
    }
    shared
}

/// One sentence on the ESS per draw of two or more samplers.
pub fn verdict(entries: &[Entry]) -> Option<String> {
    let by_ess = |a: &&Entry, b: &&Entry| a.ess.value.total_cmp(&b.ess.value);
    let best = entries.iter().max_by(by_ess).filter(|_| entries.len() > 1)?;
    let is_level = |entry: &&Entry| entry.ties_with(best);
    let (leaders, behind): (Vec<&Entry>, Vec<&Entry>) = entries.iter().partition(is_level);
    let Some(last) = behind.into_iter().min_by(by_ess) else {
        return Some("No winner: the gaps in ESS per draw are within Monte Carlo error.".into());
    };
    let lead = leaders.iter().map(|entry| entry.ess.value).sum::<f64>() / leaders.len() as f64;
    let ratio = number::significant(lead / last.ess.value, 2);
    let names: Vec<&str> = leaders.iter().map(|entry| entry.name).collect();
    let standing = if names.len() == 1 { "leads" } else { "tie within Monte Carlo error" };
    Some(format!(
        "{} {standing}, at about {ratio}× the ESS per draw of {}.",
        listed(&names),
        last.name
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn race(entries: &[(&'static str, f64, Option<&'static str>)]) -> Option<String> {
        let entry = |&(name, value, chain_name): &(&'static str, f64, _)| Entry {
            name,
            ess: Measured { value, error: 10.0 },
            chain_name,
        };
        verdict(&entries.iter().map(entry).collect::<Vec<_>>())
    }

    #[test]
    fn noise_is_a_tie_and_a_real_gap_is_a_lead() {
        assert_eq!(race(&[("A", 400.0, None)]), None);
        assert!(race(&[("A", 400.0, None), ("B", 420.0, None)]).unwrap().starts_with("No winner"));
        assert_eq!(
            race(&[("A", 100.0, None), ("B", 390.0, None), ("C", 410.0, None)]).unwrap(),
            "B and C tie within Monte Carlo error, at about 4.0× the ESS per draw of A."
        );
        assert!(race(&[("A", 100.0, None), ("B", 400.0, None)]).unwrap().starts_with("B leads"));
    }

    #[test]
    fn samplers_that_tie_share_one_figure() {
        let entries = [100.0, 390.0, 200.0, 410.0].map(|value| Entry {
            name: "",
            ess: Measured { value, error: 10.0 },
            chain_name: None,
        });
        assert_eq!(shared_within_ties(&entries), [100.0, 400.0, 200.0, 400.0]);
    }

    #[test]
    fn a_chain_never_beats_itself() {
        let verdict = race(&[("A", 350.0, Some("haar")), ("B", 450.0, Some("haar"))]);
        assert!(verdict.unwrap().starts_with("No winner"));
    }
}
