//! One binding site in each of several DNA sequences: Liu 1994, section 5.

mod alignment;
mod likelihood;
mod model;
mod pictures;
mod sites;
mod starts;
mod steps;

use super::em;
use crate::{
    data::{Roles, Table, fasta},
    engine::{DataSet, Example, Idea, Knob, Lab, Recipe, knob::Travel},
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
    .optional("Left empty, the starts are random");

fn crp() -> Table {
    fasta::read(include_str!("../../../data/crp.fasta"))
        .expect("a test reads every bundled data set")
}

const CRP: DataSet = DataSet {
    id: "crp",
    name: "CRP sites (18 sequences)",
    credit: "E. coli DNA that binds the cyclic AMP receptor protein; Stormo & Hartzell (1989).",
    knobs: &[],
    load: |_| crp(),
};

pub static LAB: Lab = Lab {
    id: "motif",
    name: "DNA motif",
    idea: Idea::Collapsing,
    question: "How does a sampler escape an alignment that is one base out?",
    headline: "Eighteen sites, all one step out",
    invitation: "Slide every site by a base and most columns still agree, so no single site wants \
                 to move back. One Metropolis step moves them all together.",
    model: &[
        tex!(r"z_i\text{: where the site starts, uniform}"),
        tex!(
            r"\text{base }j\text{ of a site} \sim \theta_j,\quad \theta_j \sim \text{Dir}(1, 1, 1, 1)"
        ),
        tex!(r"\pi(Z) \propto \prod_j n_{jA}!\, n_{jC}!\, n_{jG}!\, n_{jT}! \quad (8)"),
    ],
    source: "Liu (1994), section 5",
    data_sets: &[CRP],
    roles: Roles::SEQUENCES,
    knobs: &[&WIDTH, &SHIFT],
    samplers: &[
        Recipe::new("standard", "Data augmentation", Series::GREY, &["posterior", "impute"]),
        Recipe::new("collapsed", "Collapsed", Series::ORANGE, &["impute-collapsed"]),
        Recipe::new(
            "shift",
            "Collapsed, with shifts",
            Series::GREEN,
            &["impute-collapsed", "shift"],
        ),
    ],
    line_up: &["standard", "collapsed", "shift"],
    reference: "shift",
    shown: "log_score",
    missing_data: Some("the sites"),
    examples: &[Example {
        name: "Start in a shifted mode",
        note: "Every chain starts four bases from the best alignment. Only the shift move finds it at once.",
        query: "shifted=4",
    }],
    pictures: Some("Sequences"),
    exhibits: &[&sites::EXHIBIT, &starts::EXHIBIT, &em::EXHIBIT],
    optimiser: Some(&likelihood::OPTIMISER),
    pilot_draws: 5_000,
    ..Lab::of::<model::Motif>()
};
