//! Variance within iterations against that between them: Tanner & Wong (1987), section 7.

use super::Iteration;
use crate::{
    engine::analysis::Panel,
    math::{mean, variance},
    plot::number::{grouped, significant},
};

/// A row for each stage of the schedule, from its second half.
pub fn table(iterations: &[Iteration]) -> Panel {
    let (mut rows, mut before, mut pooled) = (Vec::new(), 0, 0);
    for stage in iterations.chunk_by(|a, b| a.components.len() == b.components.len()) {
        let (m, skipped) = (stage[0].components.len(), stage.len() / 2);
        let samples = stage[skipped..]
            .iter()
            .map(|iteration| Vec::from_iter(iteration.draws.iter().take(m).map(|draw| draw[0])));
        let (means, variances): (Vec<f64>, Vec<f64>) =
            samples.map(|sample| (mean(&sample), variance(&sample))).unzip();
        let [within, between] = [mean(&variances), variance(&means)];
        let start = if pooled > 0 {
            format!("{} pooled draws", grouped(pooled as u64))
        } else if before > 0 {
            "the last mixture".into()
        } else {
            "g₀".into()
        };
        let sds =
            [within, between, within / m as f64].map(|variance| significant(variance.sqrt(), 2));
        rows.push(
            [
                vec![
                    format!("{} to {}", before + skipped + 1, before + stage.len()),
                    grouped(m as u64),
                ],
                sds.into(),
                vec![start],
            ]
            .concat(),
        );
        (before, pooled) = (before + stage.len(), stage[stage.len() - 1].pooled);
    }
    Panel::table("Within and between iterations", &["Iterations", "m", "sd within", "sd between", "within/√m", "Began from"], rows)
        .noted("Once the iterations’ means scatter by about within/√m, more iterations cannot quieten them. Only a larger m can.")
}
