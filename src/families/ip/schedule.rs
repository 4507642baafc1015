//! The number of imputations in each iteration, typed as "20x40, 400x20".

use crate::{engine::analysis::TextKnob, plot::number::grouped};

const MOST_ITERATIONS: usize = 2_000;
const MOST_IMPUTATIONS: usize = 500_000;
/// Numbers imputed in all, and held at once.
const MOST_WORK: [usize; 2] = [200_000_000, 20_000_000];

pub const fn schedule(default: &'static str) -> Option<TextKnob> {
    let check = |text: &str| parse(text).map(drop);
    Some(TextKnob { id: "schedule", label: "Schedule, as m × iterations", default, check })
}

pub fn parse(text: &str) -> Result<Vec<usize>, String> {
    let mut sizes = Vec::new();
    for stage in text.split([',', ';']).map(str::trim) {
        let count = |text: &str| text.trim().parse().ok().filter(|&count: &u32| count > 0);
        let counts =
            stage.split_once(['x', 'X', '×', '*']).and_then(|(m, n)| count(m).zip(count(n)));
        let (m, iterations) = counts.ok_or_else(|| {
            format!("each stage of a schedule reads like 400x20, for 20 iterations with m = 400, not “{stage}”")
        })?;
        sizes.extend(std::iter::repeat_n(
            m as usize,
            (iterations as usize).min(MOST_ITERATIONS + 1),
        ));
        if sizes.len() > MOST_ITERATIONS
            || sizes.iter().map(|&m| m as f64).sum::<f64>() > MOST_IMPUTATIONS as f64
        {
            let [iterations, all] =
                [MOST_ITERATIONS, MOST_IMPUTATIONS].map(|most| grouped(most as u64));
            return Err(format!(
                "a schedule takes up to {iterations} iterations, and {all} imputations in all"
            ));
        }
    }
    Ok(sizes)
}

pub fn check_work(sizes: &[usize], state_size: usize) -> Result<(), String> {
    let sizes = || sizes.iter().map(|&m| m.max(super::LEAST_DRAWS));
    let work = [sizes().sum(), sizes().max().unwrap_or(0)].map(|m| state_size.saturating_mul(m));
    match work[0] <= MOST_WORK[0] && work[1] <= MOST_WORK[1] {
        true => Ok(()),
        false => {
            Err("These data are too large for so many imputations. Shorten the schedule.".into())
        }
    }
}

#[test]
fn reads_stages_and_refuses_the_rest() {
    assert_eq!(parse("2x3, 5 × 1"), Ok(vec![2, 2, 2, 5]));
    for bad in ["", "20", "0x4", "3x-1", "1x2001", "4000000000x4000000000", "2x2,"] {
        assert!(parse(bad).is_err(), "{bad}");
    }
}
