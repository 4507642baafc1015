//! One sentence on how the race stands.

use crate::plot::number::{grouped, listed, significant};

/// `crowds` holds each sampler's name, and the iteration at which its crowd arrives, if that is known.
pub fn of_crowds(size: usize, crowds: &[(&str, Option<usize>)], played: usize) -> String {
    let (home, away): (Vec<_>, Vec<_>) =
        crowds.iter().copied().partition(|(_, arrival)| arrival.is_some_and(|at| at <= played));
    let names = |crowds: &[(&str, _)]| listed(&Vec::from_iter(crowds.iter().map(|own| own.0)));
    let has = |crowds: &[_]| if crowds.len() == 1 { "has" } else { "have" };
    let took = |(name, arrival): &(&str, Option<usize>)| {
        let count = arrival.unwrap_or(0);
        format!(
            "{name} took {} iteration{}",
            grouped(count as u64),
            if count == 1 { "" } else { "s" }
        )
    };
    let (first, last) = (home.iter().min_by_key(|own| own.1), home.iter().max_by_key(|own| own.1));
    match first.zip(last) {
        None => format!("Each dot is a chain. {size} leave one point for the grey posterior."),
        Some(_) if !away.is_empty() => {
            format!("{} {} arrived; {} {} not.", names(&home), has(&home), names(&away), has(&away))
        }
        Some((first, last)) if first.1 == last.1 => format!(
            "{}{}.",
            took(first),
            if home.len() > 1 { " to arrive, and so did the rest" } else { " to arrive" }
        ),
        Some((first, last)) => format!("All have arrived. {}, and {}.", took(first), took(last)),
    }
}

/// `multiples` holds each sampler's name, and its effective draws as a multiple of the baseline's.
pub fn of_worth(multiples: &[(&str, f64)]) -> Option<String> {
    let by_worth = |a: &&(&str, f64), b: &&(&str, f64)| a.1.total_cmp(&b.1);
    let (last, least) = multiples.iter().min_by(by_worth).filter(|_| multiples.len() > 1)?;
    let (_, most) = multiples.iter().max_by(by_worth)?;
    let best = Vec::from_iter(multiples.iter().filter(|own| own.1 == *most).map(|own| own.0));
    Some(if most == least {
        "There is no winner: the gaps are within Monte Carlo error.".into()
    } else {
        format!(
            "One draw of “{}” is worth about {} of “{last}”.",
            best.join("” or “"),
            significant(most / least, 2)
        )
    })
}

#[test]
fn worth_sets_the_best_against_the_worst() {
    assert_eq!(
        of_worth(&[("A", 1.0), ("B", 3.0), ("C", 0.5), ("D", 3.0)]).unwrap(),
        "One draw of “B” or “D” is worth about 6.0 of “C”."
    );
    assert!(of_worth(&[("A", 1.0), ("B", 1.0)]).unwrap().contains("no winner"));
    assert_eq!(of_worth(&[("A", 1.0)]), None);
}

#[test]
fn the_sentence_follows_the_playback() {
    let told = |played| of_crowds(200, &[("A", Some(9)), ("B", Some(1)), ("C", Some(3))], played);
    assert!(told(0).starts_with("Each dot is a chain. 200 leave"));
    assert_eq!(told(3), "B and C have arrived; A has not.");
    assert_eq!(told(9), "All have arrived. B took 1 iteration, and A took 9 iterations.");
    assert_eq!(of_crowds(50, &[("A", None), ("B", Some(2))], 999), "B has arrived; A has not.");
}
