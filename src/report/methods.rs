//! What each method does and what it asks of a model, in the same words wherever it is met.

#[derive(Debug, PartialEq)]
pub struct Method {
    /// Of the samplers that follow it.
    ids: &'static [&'static str],
    pub idea: &'static str,
    /// It follows "It needs".
    pub needs: &'static str,
    /// In the glossary.
    pub term: &'static str,
}

pub static METHODS: [Method; 8] = [
    Method {
        ids: &["as-written"],
        idea: "Plain Gibbs sampling draws each node given the rest. Coefficients that share data are drawn together, or their ridge would slow it.",
        needs: "nothing, but can crawl where a layer and its parents pin each other",
        term: "gibbs",
    },
    Method {
        ids: &["augmented"],
        idea: "Data augmentation adds missing data that make the other draws exact and cheap.",
        needs: "t errors, a probit or a logit",
        term: "augmentation",
    },
    Method {
        ids: &["non-centred"],
        idea: "The non-centred form holds a layer’s standardised effects still, so the layer moves with its parents.",
        needs: "a layer that the data say little about",
        term: "ancillary",
    },
    Method {
        ids: &["conditional"],
        idea: "Conditional augmentation turns the line that θ moves along, by a working parameter α that you set.",
        needs: "the right α, which changes with the model and the data",
        term: "conditional-augmentation",
    },
    Method {
        ids: &["marginal", "px-da"],
        idea: "Marginal augmentation rescales all the missing data at once, by a working scale that the chain draws.",
        needs: "a scale to move, and a safe prior for it",
        term: "marginal-augmentation",
    },
    Method {
        ids: &["asis"],
        idea: "ASIS, the ancillarity–sufficiency interweaving strategy, draws θ twice: once in each of two forms of the model.",
        needs: "a centred and a non-centred form, but no tuning",
        term: "interweaving",
    },
    Method {
        ids: &["collapsed"],
        idea: "Collapsing integrates some unknowns out, so that they cannot hold the others back.",
        needs: "an integral that can be done exactly",
        term: "collapsing",
    },
    Method {
        ids: &["nuts", "nuts-non-centred"],
        idea: "NUTS moves every unknown at once, along the gradient.",
        needs: "continuous unknowns, with any labels summed out",
        term: "nuts",
    },
];

impl Method {
    pub fn of(sampler: &str) -> Option<&'static Self> {
        METHODS.iter().find(|method| method.ids.contains(&sampler))
    }
}
