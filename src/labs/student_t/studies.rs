//! Table 1 and Figure 1 of Meng & van Dyk 1999, as sweeps.

use crate::{
    engine::{Study, StudyLine},
    families::{student::ALPHA, working_prior::GAMMA},
};

pub fn all() -> Vec<Study> {
    vec![table_1(), figure_1()]
}

fn table_1() -> Study {
    Study {
        id: "table-1".into(),
        name: "Meng & van Dyk, Table 1".into(),
        caption: "Each curve is lowest at the α nearest 1/(1 + ν). The paper’s samples are \
                  unpublished; on our simulated ones the values are lower, with the same minima."
            .into(),
        knob: ALPHA,
        values: ALPHA.sweep_values(),
        score: "lag1".into(),
        quantity: "tau".into(),
        lines: vec![
            StudyLine {
                label: "ν = 1".into(),
                query: "data=t1&nu=1&sampler=conditional&draws=7500".into(),
                printed: vec![0.80, 0.75, 0.70, 0.65, 0.61, 0.60, 0.61, 0.65, 0.70, 0.75, 0.79],
            },
            StudyLine {
                label: "ν = 2".into(),
                query: "data=t2&nu=2&sampler=conditional&draws=7500".into(),
                printed: vec![0.69, 0.62, 0.56, 0.53, 0.54, 0.58, 0.64, 0.70, 0.76, 0.80, 0.84],
            },
            StudyLine {
                label: "ν = 4".into(),
                query: "data=t4&nu=4&sampler=conditional&draws=7500".into(),
                printed: vec![0.56, 0.48, 0.45, 0.48, 0.56, 0.65, 0.72, 0.78, 0.83, 0.86, 0.89],
            },
            StudyLine {
                label: "ν = 9".into(),
                query: "data=t9&nu=9&sampler=conditional&draws=7500".into(),
                printed: vec![0.27, 0.19, 0.27, 0.44, 0.60, 0.71, 0.78, 0.84, 0.87, 0.90, 0.92],
            },
        ],
    }
}

fn figure_1() -> Study {
    Study {
        id: "figure-1".into(),
        name: "Meng & van Dyk, Figure 1".into(),
        caption:
            "Scheme [1] on our simulated samples. The vaguer the working prior, the faster the \
             chain; a sharp one pins ψ, and gives back the standard sampler (dashed)."
                .into(),
        knob: GAMMA,
        values: vec![0.01, 0.1, 1.0, 10.0, 100.0, 1e3, 1e4, 1e5],
        score: "lag1".into(),
        quantity: "tau".into(),
        lines: vec![
            scheme_1(
                "ν = 1",
                "data=t1&nu=1&sampler=marginal:beta=1:scheme=1&sampler=standard&draws=7500",
            ),
            scheme_1(
                "ν = 2",
                "data=t2&nu=2&sampler=marginal:beta=1:scheme=1&sampler=standard&draws=7500",
            ),
            scheme_1(
                "ν = 4",
                "data=t4&nu=4&sampler=marginal:beta=1:scheme=1&sampler=standard&draws=7500",
            ),
            scheme_1(
                "ν = 9",
                "data=t9&nu=9&sampler=marginal:beta=1:scheme=1&sampler=standard&draws=7500",
            ),
        ],
    }
}

fn scheme_1(label: &'static str, query: &'static str) -> StudyLine {
    StudyLine { label: label.into(), query: query.into(), printed: vec![] }
}
