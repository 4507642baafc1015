//! The samplers of a typed model. Each is a recipe, and adding one touches no other.

use crate::{
    engine::{Recipe as Card, kernels::Kernel},
    language::{
        graph::Model,
        rewrites::{CENTRED, Form, NON_CENTRED, Rewrite, layers::Layers, non_centred},
        strategies::{Strategy, USUAL},
    },
    plot::figure::Series,
};

pub struct Recipe {
    /// Its id, name, colour and gist. The plan finds its steps.
    pub card: Card,
    pub sweep: Sweep,
}

pub enum Sweep {
    /// Each node in turn, by the first strategy that fits it.
    Gibbs { rewrites: Vec<Use>, strategies: &'static [Strategy] },
    /// All the unknowns of one form at once, in a step that has the sampler's id.
    General { kernel: Kernel, form: fn(&Model, &Layers) -> Form },
}

/// What a sampler does with the steps that a rewrite offers.
#[derive(Clone, Copy)]
pub enum Use {
    /// Takes each in place of its twin.
    Instead(&'static Rewrite),
    /// Takes each after its twin, which is interweaving (Yu & Meng 2011).
    AsWell(&'static Rewrite),
}

pub fn usual() -> Vec<Recipe> {
    let card = |id, name, series, gist| Card::new(id, name, series, [id; 0]).gist(gist);
    let gibbs = |rewrites: &[Use]| Sweep::Gibbs { rewrites: rewrites.into(), strategies: USUAL };
    let general = |kernel: Kernel| Recipe {
        card: kernel.recipe(),
        sweep: Sweep::General { kernel, form: Form::as_written },
    };
    vec![
        Recipe {
            card: card("as-written", "As written", Series::GREY, "Draws each node given the rest."),
            sweep: gibbs(&[]),
        },
        Recipe {
            card: card(
                "non-centred",
                "Non-centred",
                Series::BLUE,
                "Holds z, so the layer moves too.",
            ),
            sweep: gibbs(&[Use::Instead(&NON_CENTRED)]),
        },
        Recipe {
            card: card("asis", "Interwoven", Series::GREEN, "Draws each parent both ways."),
            sweep: gibbs(&[Use::AsWell(&NON_CENTRED), Use::AsWell(&CENTRED)]),
        },
        general(Kernel::Metropolis),
        general(Kernel::Nuts),
        Recipe {
            card: card("nuts-non-centred", "NUTS, non-centred", Series::PURPLE, "Glides along z."),
            sweep: Sweep::General { kernel: Kernel::Nuts, form: non_centred::whole },
        },
    ]
}
