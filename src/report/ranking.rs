//! Says who mixes best, without mistaking noise for a win.

use crate::{diagnostics::Measured, plot::number};

pub struct Entry {
    pub name: String,
    pub ess: Measured,
    /// Shared by samplers that are one Markov chain.
    pub chain_name: Option<&'static str>,
}

/// One sentence on the ESS per draw of two or more samplers.
pub fn verdict(entries: &[Entry]) -> Option<String> {
    let by_ess = |a: &&Entry, b: &&Entry| a.ess.value.total_cmp(&b.ess.value);
    let best = entries.iter().max_by(by_ess).filter(|_| entries.len() > 1)?;
    let is_level = |entry: &&Entry| {
        let is_same_chain = entry.chain_name.is_some() && entry.chain_name == best.chain_name;
        is_same_chain || !entry.ess.differs_from(best.ess)
    };
    let (leaders, behind): (Vec<&Entry>, Vec<&Entry>) = entries.iter().partition(is_level);
    let Some(last) = behind.into_iter().min_by(by_ess) else {
        return Some("No winner: the gaps in ESS per draw are within Monte Carlo error.".into());
    };
    let lead = leaders.iter().map(|entry| entry.ess.value).sum::<f64>() / leaders.len() as f64;
    let ratio = number::significant(lead / last.ess.value, 2);
    let names: Vec<&str> = leaders.iter().map(|entry| entry.name.as_str()).collect();
    let standing = if names.len() == 1 { "leads" } else { "tie within Monte Carlo error" };
    Some(format!(
        "{} {standing}, at about {ratio}× the ESS per draw of {}.",
        listed(&names),
        last.name
    ))
}

/// "A, B and C".
pub fn listed(names: &[&str]) -> String {
    match names.split_last() {
        Some((last, others @ [_, ..])) => format!("{} and {last}", others.join(", ")),
        _ => names.concat(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn race(entries: &[(&str, f64, Option<&'static str>)]) -> Option<String> {
        let entry = |&(name, value, chain_name): &(&str, f64, _)| Entry {
            name: name.into(),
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
    fn a_chain_never_beats_itself() {
        let verdict = race(&[("A", 350.0, Some("haar")), ("B", 450.0, Some("haar"))]);
        assert!(verdict.unwrap().starts_with("No winner"));
    }
}
