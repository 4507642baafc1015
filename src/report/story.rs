//! One sentence on where the crowds are.

use super::arrival::Arrival;
use crate::plot::{
    number::{grouped, listed},
    words::counted,
};

pub fn of_release(size: usize) -> String {
    format!("Each dot is a chain. All {size} start together, and head for the grey posterior.")
}

/// `crowds` holds each sampler's name, and how its crowd stands now.
pub fn of_crowds(size: usize, crowds: &[(&str, Arrival)]) -> String {
    let clause = |is_among: fn(Arrival) -> bool, [one, several]: [&str; 2]| {
        let names = Vec::from_iter(
            crowds.iter().filter(|&&(_, arrival)| is_among(arrival)).map(|&(name, _)| name),
        );
        let verb = if names.len() == 1 { one } else { several };
        (!names.is_empty()).then(|| format!("{} {verb}", listed(&names)))
    };
    let home = clause(Arrival::is_home, ["has arrived", "have arrived"]);
    let away = clause(|arrival| arrival == Arrival::NotYet, ["has not", "have not"]);
    let lost = clause(|arrival| arrival == Arrival::Never, ["is off target", "are off target"]);
    match (home, away, lost) {
        (Some(_), None, None) => of_counts(crowds),
        (None, _, None) => of_release(size),
        (None, _, Some(lost)) => format!("{} {lost}.", of_release(size)),
        (home, away, lost) => {
            format!("{}.", Vec::from_iter([home, away, lost].into_iter().flatten()).join("; "))
        }
    }
}

/// When all have arrived: the first and the last, if their counts mean anything.
fn of_counts(crowds: &[(&str, Arrival)]) -> String {
    let counts: Option<Vec<usize>> = crowds.iter().map(|(_, arrival)| arrival.count()).collect();
    let ends = counts.and_then(|counts| Some([*counts.iter().min()?, *counts.iter().max()?]));
    let who_took = |count: usize| {
        let names = crowds
            .iter()
            .filter(|(_, arrival)| arrival.count() == Some(count))
            .map(|(name, _)| *name);
        listed(&Vec::from_iter(names))
    };
    match (ends, crowds) {
        (Some([first, last]), _) if first == last => {
            format!("{} took {} to arrive.", who_took(first), counted(first, "iteration"))
        }
        (Some([first, last]), _) => {
            format!(
                "All have arrived. {} took {}, and {} took {}.",
                who_took(first),
                counted(first, "iteration"),
                who_took(last),
                grouped(last as u64)
            )
        }
        (None, [(name, _)]) => format!("{name} has arrived."),
        (None, _) => "All have arrived.".into(),
    }
}

#[test]
fn the_sentence_follows_the_playback() {
    let by = |iteration| Arrival::By { iteration, is_sharp: true };
    let told = |a: Arrival, played| {
        let crowds = [("A", a), ("B", by(1)), ("C", by(3))];
        of_crowds(200, &crowds.map(|(name, arrival)| (name, arrival.after(played))))
    };
    assert!(told(by(9), 0).starts_with("Each dot is a chain. All 200 start"));
    assert_eq!(told(by(9), 3), "B and C have arrived; A has not.");
    assert_eq!(told(by(9), 9), "All have arrived. B took 1 iteration, and A took 9.");
    assert_eq!(told(by(1), 9), "All have arrived. A and B took 1 iteration, and C took 3.");
    assert_eq!(told(Arrival::By { iteration: 9, is_sharp: false }, 9), "All have arrived.");
    assert_eq!(told(Arrival::Never, 2), "B has arrived; C has not; A is off target.");
    assert_eq!(told(Arrival::Never, 999), "B and C have arrived; A is off target.");
}
