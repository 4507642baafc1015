//! A model's DIC, WAIC and LOO, for `run --criteria` and `compare` alike.

use crate::{diagnostics::criteria::Criterion, inference::fit::Fit, run::chains::Run};
use serde_json::{Value, json};

/// Or why there are none.
pub fn of_run(run: &Run) -> Result<Fit, String> {
    if run.overflow().is_some() {
        return Err("A run that was stopped has no criteria.".into());
    }
    let model = run.trial.posterior.inspect()?;
    Fit::of(&run.trial, &model).map_err(|refusal| refusal.message)
}

/// With the names of R's loo, whose elpd is −½ of a criterion on the scale of the deviance.
pub fn json(Fit { criteria, observations, is_comparable, warnings, remarks }: &Fit) -> Value {
    let [loo, waic] =
        [Criterion::Loo, Criterion::Waic].map(|criterion| criteria.value(criterion).scaled(-0.5));
    let dic = criteria.value(Criterion::Dic);
    let high_k = criteria
        .with_high_k()
        .into_iter()
        .map(|(place, k)| json!({ "name": observations[place].label, "k": k }));
    json!({
        "mean_deviance": criteria.mean_deviance(),
        "p_v": criteria.effective_parameters(Criterion::Dic),
        "dic": dic.value,
        "se_dic": dic.error,
        "elpd_waic": waic.value,
        "se_elpd_waic": waic.error,
        "p_waic": criteria.effective_parameters(Criterion::Waic),
        "elpd_loo": loo.value,
        "se_elpd_loo": loo.error,
        "p_loo": criteria.effective_parameters(Criterion::Loo),
        "greatest_k": criteria.pareto_ks.iter().flatten().copied().reduce(f64::max).map(|k| k.min(f64::MAX)),
        "high_k": Vec::from_iter(high_k),
        "observations": observations.len(),
        "draws": criteria.draws,
        "comparable": is_comparable,
        "warnings": warnings,
        "remarks": remarks,
    })
}
