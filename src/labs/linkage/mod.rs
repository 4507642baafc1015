//! Rao's genetic linkage model: Tanner & Wong 1987, sections 2, 4 and 6.

mod dirichlet;
mod estimate;
mod iteration;
mod likelihood;
mod model;
mod smooth;

use crate::{
    data::{ColumnRole, Roles, Table},
    engine::{DataSet, Example, Idea, Knob, Lab, Recipe, texts},
    families::em,
    plot::figure::Series,
};

const NAMES: [&str; 4] = ["y1", "y2", "y3", "y4"];

const fn count(index: usize, label: &'static str, default: f64) -> Knob {
    Knob::new(NAMES[index], label, 0.0, 200.0)
        .default(default)
        .whole()
        .sweep(&[0.0, 5.0, 20.0, 50.0, 200.0])
}

const COUNTS: [Knob; 4] =
    [count(0, "y₁", 125.0), count(1, "y₂", 18.0), count(2, "y₃", 20.0), count(3, "y₄", 34.0)];

fn version(row: usize) -> Table {
    let all = Table::bundled(include_str!("../../../data/linkage.csv"), &NAMES);
    Table::new([("count", all.columns.iter().map(|column| column.values[row]).collect())])
}

fn printed(row: usize, id: &'static str, name: &'static str, credit: &'static str) -> DataSet {
    DataSet::new(id, name, credit, move |_| version(row))
}

const ILLUSTRATION: &str = "An illustration by Tanner & Wong (1987).";

pub fn lab() -> Lab {
    Lab {
        id: "linkage".into(),
        name: "Genetic linkage".into(),
        idea: Idea::Imputation,
        emblem: "tab=iteration".into(),
        question: "How does splitting one count make a posterior easy?".into(),
        headline: "Split one cell, and the posterior is a Beta".into(),
        invitation:
            "The first count hides two kinds of animal. Impute how many are of each, and θ is \
             easy to draw. The IP tab does this many times at once."
                .into(),
        model: vec![
            tex!(
                r"y \sim \text{Multinomial}\big(\tfrac{2+\theta}{4},\ \tfrac{1-\theta}{4},\ \tfrac{1-\theta}{4},\ \tfrac{\theta}{4}\big)"
            ),
            tex!(r"\theta \sim U(0, 1)"),
        ],
        source: "Tanner & Wong (1987), sections 2, 4 and 6".into(),
        data_sets: vec![
            printed(
                0,
                "linkage",
                "125, 18, 20, 34",
                "197 animals in four genetic classes; Rao (1973).",
            ),
            printed(1, "small", "13, 2, 2, 3", ILLUSTRATION),
            printed(2, "skewed", "14, 0, 1, 5", ILLUSTRATION),
            DataSet::new("counts", "Your own counts", "Set with the sliders.", |settings| {
                Table::new([("count", COUNTS.map(|knob| settings.get(&knob)).to_vec())])
            })
            .shaped_by(COUNTS),
        ],
        roles: Roles::new([ColumnRole::COUNT]).and_any(ColumnRole::COUNT),
        samplers: vec![
            Recipe::new("standard", "Data augmentation", Series::GREY, ["impute", "posterior"])
                .gist("Splits the first count, then draws θ from a Beta."),
            Recipe::new("dirichlet", "Dirichlet sampling", Series::PURPLE, ["impute", "dirichlet"])
                .gist("Keeps a free draw only if it falls near the model."),
        ],
        line_up: texts(["standard", "dirichlet"]),
        reference: "standard".into(),
        shown: "theta".into(),
        examples: vec![
            Example::new(
                "Where the normal approximation fails",
                "With twenty animals the posterior is skewed. The mixture follows it; the normal curve cannot.",
                "data=skewed&tab=ip",
            ),
            Example::new(
                "Pooling to raise m",
                "Twenty settled iterations of 20 draws start the first of 400. The scatter between iterations falls only when m rises.",
                "data=small&tab=ip&raise=pooled&pool=4&panels=Quartile,Within",
            ),
            Example::new(
                "Too wide a tube",
                "With a large ε the Dirichlet process keeps points far from the model’s curve, and misses.",
                "data=skewed&sampler=standard&sampler=dirichlet:epsilon=0.5",
            ),
        ],
        analyses: vec![
            &estimate::ANALYSIS,
            &iteration::ANALYSIS,
            &dirichlet::ANALYSIS,
            &em::ANALYSIS,
        ],
        optimiser: Some(&likelihood::OPTIMISER),
        ..Lab::of::<model::Linkage>()
    }.offering(smooth::FORM.usual_offers())
}
