//! One binding site in each of several DNA sequences: Liu 1994, section 5.

mod alignment;
mod likelihood;
mod model;
mod pictures;
mod sites;
mod starts;
mod steps;

use crate::{
    data::{Roles, Table, fasta},
    engine::{DataSet, Example, Idea, Knob, Lab, Recipe, knob::Travel, texts},
    families::em,
    plot::figure::Series,
};

const WIDTH: Knob = Knob::new("width", "J, width of a site", 2.0, 40.0)
    .default(22.0)
    .whole()
    .sweep(&[8.0, 12.0, 16.0, 22.0, 28.0]);
const SHIFT: Knob = Knob::new("shifted", "Start shifted by", -10.0, 10.0)
    .default(0.0)
    .whole()
    .travel(Travel::Even(1.0))
    .optional("any", "Left empty, the starts are random");

fn crp_sequences() -> Table {
    fasta::read(include_str!("../../../data/crp.fasta"))
        .expect("a test reads every bundled data set")
}

fn crp() -> DataSet {
    DataSet::new(
        "crp",
        "CRP sites (18 sequences)",
        "E. coli DNA that binds the cyclic AMP receptor protein; Stormo & Hartzell (1989).",
        |_| crp_sequences(),
    )
}

pub fn lab() -> Lab {
    Lab {
        id: "motif".into(),
        name: "DNA motif".into(),
        idea: Idea::Collapsing,
        question: "How does a sampler escape an alignment that is one base out?".into(),
        headline: "Eighteen sites, all one step out".into(),
        invitation:
            "Slide every site by a base and most columns still agree, so no single site wants \
             to move back. One Metropolis step moves them all together."
                .into(),
        model: vec![
            tex!(r"z_i\text{: where the site starts, uniform}"),
            tex!(
                r"\text{base }j\text{ of a site} \sim \theta_j,\quad \theta_j \sim \text{Dir}(1, 1, 1, 1)"
            ),
            tex!(r"\pi(Z) \propto \prod_j n_{jA}!\, n_{jC}!\, n_{jG}!\, n_{jT}! \quad (8)"),
        ],
        source: "Liu (1994), section 5".into(),
        data_sets: vec![crp()],
        roles: Roles::sequences(),
        knobs: vec![WIDTH, SHIFT],
        samplers: vec![
            Recipe::new("standard", "Data augmentation", Series::GREY, ["posterior", "impute"])
                .gist("Draws a pattern, then every site from it."),
            Recipe::new("collapsed", "Collapsed", Series::ORANGE, ["impute-collapsed"])
                .gist("Draws each site from the others, with no pattern."),
            Recipe::new(
                "shift",
                "Collapsed, with shifts",
                Series::GREEN,
                ["impute-collapsed", "shift"],
            )
            .gist("Also tries moving every site by one base."),
        ],
        line_up: texts(["standard", "collapsed", "shift"]),
        reference: "shift".into(),
        opening: "tab=pictures".into(),
        shown: "log_score".into(),
        missing_data: Some("the sites".into()),
        examples: vec![Example::new(
            "Start in a shifted mode",
            "Every chain starts four bases from the best alignment. Only the shift move finds it at once.",
            "shifted=4",
        )],
        pictures: Some("Sequences".into()),
        analyses: vec![&sites::ANALYSIS, &starts::ANALYSIS, &em::ANALYSIS],
        optimiser: Some(&likelihood::OPTIMISER),

        ..Lab::of::<model::Motif>()
    }
}
