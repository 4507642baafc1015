//! Logistic regression by Pólya–Gamma weights: Polson, Scott & Windle (2013).

mod model;
mod rows;

use crate::{
    data::{ColumnRole, Roles, Table},
    engine::{DataSet, Example, Idea, Knob, Lab, Recipe, Settings, texts},
    families::{binary, data_sets::vaso},
    plot::figure::Series,
};

const PRIOR_SD: Knob = Knob::new("prior_sd", "s, prior sd of each β", 0.01, 1e4)
    .default(10.0)
    .stopping_at(&[0.1, 0.2, 0.5, 1.0, 2.0, 2.5, 5.0, 10.0, 20.0, 50.0, 100.0]);
const TRIALS: Knob = Knob::new("trials", "n, trials", 10.0, 10_000.0)
    .default(1_000.0)
    .whole()
    .stopping_at(&[10.0, 30.0, 100.0, 300.0, 1_000.0, 3_000.0, 10_000.0])
    .sweep(&[10.0, 30.0, 100.0, 300.0, 1_000.0]);

fn rare() -> DataSet {
    let credit = "One success in n trials, with an intercept only; after Johndrow, Smith, Pillai & Dunson (2019).";
    let load = |settings: &Settings| {
        Table::new([(
            "y",
            (0..settings.get(&TRIALS) as usize).map(|row| f64::from(row == 0)).collect(),
        )])
    };
    DataSet::new("rare", "A rare event", credit, load).shaped_by([TRIALS])
}

pub fn lab() -> Lab {
    Lab {
        id: "logistic".into(),
        name: "Logistic regression".into(),
        idea: Idea::Later,
        emblem: "only=data".into(),
        question: "When does augmentation beat Metropolis?".into(),
        headline: "Exact draws, until events are rare".into(),
        invitation: "Given the weights, β is normal: nothing to tune, and nothing rejected. But with a rare event the weights pin β, and a random walk wins.".into(),
        model: vec![
            tex!(r"y_i \sim \text{Binomial}(n_i,\ \text{logit}^{-1} x_i\beta)"),
            tex!(r"\omega_i \sim PG(n_i,\ x_i\beta)"),
            tex!(r"\beta \sim N(0,\ s^2 I)"),
        ],
        source: "Polson, Scott & Windle (2013)".into(),
        data_sets: vec![vaso(), rare(), binary::simulated()],
        roles: Roles::new([ColumnRole::RESPONSE]).and_any(ColumnRole::COVARIATE).with_frequencies(),
        knobs: vec![PRIOR_SD.advanced()],
        samplers: vec![Recipe::new("polya-gamma", "Pólya–Gamma", Series::GREEN, ["impute", "sufficient"]).gist("Holds the weights still, and draws β exactly.")],
        line_up: texts(["polya-gamma", "metropolis", "nuts"]),
        reference: "nuts".into(),
        shown: "beta[1]".into(),
        missing_data: Some("the weights".into()),
        opening: "plane=parameters".into(),
        examples: vec![
            Example::new("A rare event", "The posterior is as wide for 1,000 trials as for 10, but the weights allow ever shorter steps. Metropolis does not care.", "data=rare&sampler=polya-gamma&sampler=metropolis").featured(),
        ],
        pilot_draws: 10_000,
        ..Lab::of::<model::Logistic>()
    }
    .offering(model::FORM.usual_offers())
}
