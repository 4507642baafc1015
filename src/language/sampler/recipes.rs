//! The samplers of a typed model. Each is a recipe, and adding one touches no other.

use crate::{
    engine::{Recipe as Card, kernels::Kernel},
    language::{
        rewrites::{
            CENTRED, Form, INTEGRATED, MULTIPLIED, NON_CENTRED, PARTLY_CENTRED, PARTLY_MULTIPLIED,
            RESCALED, RESIDUALS, Rewrite, integrated, non_centred,
        },
        spelling::Spelling,
        strategies::{Strategy, USUAL},
        structures::{Basis, Version, Versions, missing::Kind},
    },
    plot::figure::Series,
};

pub struct Recipe {
    /// Its id, name, colour and gist. The plan finds its steps.
    pub card: Card,
    pub basis: Basis,
    pub sweep: Sweep,
    pub review: fn(&Outcome) -> Review,
    /// Whether even the largest model has it.
    pub is_essential: bool,
}

pub enum Sweep {
    /// Each node in turn, by the first strategy that fits it.
    Gibbs { rewrites: Vec<Use>, strategies: &'static [Strategy] },
    /// All the unknowns of one form at once, in a step that has the sampler's id.
    General { kernel: Kernel, form: fn(&Version) -> Form },
}

/// What a sampler does with the steps that a rewrite offers.
#[derive(Clone, Copy)]
pub enum Use {
    /// Takes each in place of its twin.
    Instead(&'static Rewrite),
    /// Takes each after its twin, which is interweaving (Yu & Meng 2011).
    AsWell(&'static Rewrite),
    /// Takes them first and in their order, in place of any that draw only what they do.
    Ahead(&'static Rewrite),
}

/// What came of following a recipe.
pub struct Outcome<'a> {
    pub versions: &'a Versions<'a>,
    pub version: &'a Version<'a>,
    pub has_rewritten_steps: bool,
}

#[derive(Default)]
pub struct Review {
    /// What the model lacks, if the sampler does not fit it.
    pub lack: Option<&'static str>,
    /// What it has had to leave alone, and why.
    pub left_alone: Vec<String>,
}

/// The missing data that have a scale or a mean to work with.
const WEIGHTS_AND_NORMALS: Basis = Basis::Adding(&[Kind::Weights, Kind::Normals]);

pub fn usual(spelling: Spelling) -> Vec<Recipe> {
    let z = spelling.z();
    let card =
        |id, name, series, gist: &str| Card::new(id, name, series, [id; 0]).gist(gist.to_owned());
    let gibbs = |card, basis, rewrites: &[Use]| Recipe {
        card,
        basis,
        sweep: Sweep::Gibbs { rewrites: rewrites.into(), strategies: USUAL },
        review: |_| Review::default(),
        is_essential: true,
    };
    let general = |card, kernel, form| Recipe {
        card,
        basis: Basis::SummingLabels,
        sweep: Sweep::General { kernel, form },
        review: |_| Review::default(),
        is_essential: true,
    };
    vec![
        gibbs(
            card("as-written", "As written", Series::GREY, "Draws each node given the rest."),
            Basis::Written,
            &[],
        ),
        gibbs(
            card(
                "non-centred",
                "Non-centred",
                Series::BLUE,
                &format!("Holds {z}, so the layer moves too."),
            ),
            Basis::Written,
            &[Use::Instead(&NON_CENTRED)],
        ),
        gibbs(
            card("asis", "Interwoven", Series::GREEN, "Draws each parent both ways."),
            WEIGHTS_AND_NORMALS,
            &[&NON_CENTRED, &MULTIPLIED, &RESIDUALS, &CENTRED].map(Use::AsWell),
        ),
        Recipe {
            review: review_augmented,
            is_essential: false,
            ..gibbs(
                card(
                    "augmented",
                    "Augmented",
                    Series::GREY,
                    "Imputes missing data, and holds them still.",
                ),
                Basis::Adding(&Kind::ALL),
                &[],
            )
        },
        Recipe {
            review: |outcome| {
                needing_rewrites(
                    outcome,
                    "no layer with a location or a scale, and no t errors with an unknown scale",
                )
            },
            is_essential: false,
            ..gibbs(
                card("conditional", "Conditional", Series::BLUE, "α sets what is held still."),
                Basis::Adding(&[Kind::Weights]),
                &[&PARTLY_CENTRED, &PARTLY_MULTIPLIED].map(Use::Instead),
            )
        },
        Recipe {
            review: |outcome| {
                needing_rewrites(
                    outcome,
                    "no observed dbern or dbin with a probit link, and no layer or t errors with an unknown scale",
                )
            },
            is_essential: false,
            ..gibbs(
                card("marginal", "Marginal", Series::ORANGE, "Rescales by a working parameter."),
                WEIGHTS_AND_NORMALS,
                &[Use::Ahead(&RESCALED)],
            )
        },
        Recipe {
            review: review_collapsed,
            is_essential: false,
            ..gibbs(
                card("collapsed", "Collapsed", Series::PURPLE, "Integrates out what it can."),
                Basis::SummingLabels,
                &[Use::Ahead(&INTEGRATED)],
            )
        },
        general(Kernel::Metropolis.recipe(), Kernel::Metropolis, Form::as_written),
        general(Kernel::Nuts.recipe(), Kernel::Nuts, Form::as_written),
        general(
            card(
                "nuts-non-centred",
                "NUTS, non-centred",
                Series::PURPLE,
                &format!("Glides along {z}."),
            ),
            Kernel::Nuts,
            non_centred::whole,
        ),
    ]
}

fn needing_rewrites(outcome: &Outcome, lack: &'static str) -> Review {
    if outcome.has_rewritten_steps {
        return Review::default();
    }
    Review { lack: Some(lack), left_alone: outcome.versions.not_augmented.clone() }
}

fn review_augmented(&Outcome { versions, version, .. }: &Outcome) -> Review {
    let left_alone = versions.not_augmented.clone();
    let lack = match left_alone[..] {
        _ if !version.missing.is_empty() || version.has_own_missing_data() => None,
        [] => Some(
            "no response with t errors, and no observed dbern or dbin with a probit or logit link",
        ),
        _ => Some("no missing data to add"),
    };
    Review { lack, left_alone }
}

fn review_collapsed(&Outcome { versions, version, has_rewritten_steps }: &Outcome) -> Review {
    let mut left_alone = versions.not_summed.clone();
    left_alone.extend(integrated::find(version).into_iter().filter_map(Result::err));
    let fits = has_rewritten_steps || !version.summed.is_empty();
    let lack = "no conjugate layer, and no independent discrete unknowns of few values";
    Review { lack: (!fits).then_some(lack), left_alone }
}
