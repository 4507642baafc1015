//! The test in `geweke` can fail: it catches an error planted in each strategy and each rewrite.
//! An error is planted by a recipe with a wrong record in it.

use super::{invariance::STANDARD_ERRORS, *};
use crate::language::{
    algebra::Expr,
    graph::Model,
    moves::Move,
    rewrites::{CENTRED, NON_CENTRED, Offer, Rewrite, layers::Layers},
    sampler::recipes::{self, Sweep, Use},
    strategies::{self, *},
};
use std::rc::Rc;

const FIXED: &str = r#"{"R": [[2, 0.5], [0.5, 1]], "a": [1.5, 1, 3], "o": [0, 0]}"#;

/// The model passes with the right sweep, and fails by far with the wrong one.
#[track_caller]
fn assert_caught(model: &str, right: Sweep, wrong: Sweep) {
    let [right, wrong] = [right, wrong].map(|sweep| {
        let recipe = recipes::Recipe { sweep, ..recipes::usual().remove(0) };
        geweke::test_recipes(model, FIXED, &["as-written"], &[recipe]).strays[0]
    });
    assert!(
        right < STANDARD_ERRORS && wrong > 1.5 * STANDARD_ERRORS,
        "{right} and {wrong} on {model}"
    );
}

/// A strategy with one of its inputs changed.
fn with_input(
    strategy: Strategy,
    node: &Move,
    input: usize,
    change: fn(Expr) -> Expr,
) -> Result<strategies::Method, Declined> {
    let mut method = (strategy.fit)(node)?;
    method.inputs[input] = change(node.terms.expr(method.inputs[input])).term;
    Ok(method)
}

#[test]
fn an_error_in_each_strategy_is_caught() {
    type Fit = fn(&Move) -> Result<strategies::Method, Declined>;
    let normal = "x ~ dnorm(1, 0.5) y ~ dnorm(2 * x - 1, 0.5)";
    let gamma = "x ~ dgamma(0.8, 1) y ~ dpois(x)";
    let wishart = "x ~ dwish(R, 3) y ~ dmnorm(o, x)";
    let cases: &[(Strategy, &str, Fit)] = &[
        (NORMAL, normal, |node| with_input(NORMAL, node, 0, |linear| linear + 1.0)),
        (NORMAL, normal, |node| with_input(NORMAL, node, 1, |quadratic| 0.5 * quadratic)),
        (TRUNCATED_NORMAL, "x ~ dnorm(1, 0.5) T(-1, 2) y ~ dnorm(x, 1)", |node| {
            with_input(TRUNCATED_NORMAL, node, 0, |linear| linear + 1.0)
        }),
        // One more degree of freedom is half a unit of shape.
        (GAMMA, gamma, |node| with_input(GAMMA, node, 0, |shape| shape + 0.5)),
        (GAMMA, gamma, |node| with_input(GAMMA, node, 1, |rate| rate + 1.0)),
        (BETA, "x ~ dbeta(0.8, 2) y ~ dbin(x, 3)", |node| with_input(BETA, node, 0, |a| a + 1.0)),
        (DIRICHLET, "x ~ ddirch(a) y ~ dcat(x)", |node| {
            with_input(DIRICHLET, node, 1, |weight| weight + 1.0)
        }),
        (WISHART, wishart, |node| with_input(WISHART, node, 0, |degrees| degrees + 1.0)),
        (WISHART, wishart, |node| with_input(WISHART, node, 2, |off_diagonal| 0.5 * off_diagonal)),
        (NORMAL_BLOCK, "x ~ dmnorm(o, R) y ~ dnorm(x[1] + x[2], 1)", |node| {
            with_input(NORMAL_BLOCK, node, 0, |first| first - 1.0)
        }),
        (ENUMERATION, "x ~ dbin(0.2, 8) y ~ dnorm(x, 0.3)", |node| {
            with_input(ENUMERATION, node, 0, |log| 0.25 * log)
        }),
        (DISCRETE_SLICE, "x ~ dpois(4) y ~ dbin(0.4, x)", |node| {
            with_input(DISCRETE_SLICE, node, 0, |log| 0.25 * log)
        }),
        (SLICE, "x ~ dlogis(0, 1) y ~ dlogis(x, 0.5)", |node| {
            with_input(SLICE, node, 0, |log| 0.25 * log)
        }),
        (LEARNT_AXES, "m ~ dlogis(0, 1) b ~ dgamma(2, 1) y ~ dnorm(m + log(b), 25)", |group| {
            with_input(LEARNT_AXES, group, 0, |log| 0.25 * log)
        }),
    ];
    for strategy in USUAL {
        assert!(
            cases.iter().any(|(planted, ..)| planted.name == strategy.name),
            "plant an error in “{}”",
            strategy.name
        );
    }
    for &(strategy, model, fit) in cases {
        let swapped = |usual: &Strategy| {
            if usual.name == strategy.name { Strategy { fit, ..strategy } } else { *usual }
        };
        let gibbs = |strategies| Sweep::Gibbs { rewrites: Vec::new(), strategies };
        assert_caught(model, gibbs(USUAL), gibbs(Vec::from_iter(USUAL.iter().map(swapped)).leak()));
    }
}

/// The offers of a rewrite, but the old unknowns are never computed from the new: the layer is left behind.
fn never_leaving(
    rewrite: &Rewrite,
    model: &Model,
    layers: &Layers,
    steps: &[Vec<u32>],
) -> Vec<Offer> {
    let forgetful = |offer: Offer| {
        let graph =
            crate::language::graph::Graph::new(&model.terms, offer.form.graph.plates.clone());
        let form = crate::language::rewrites::Form {
            graph,
            entering: offer.form.entering.clone(),
            leaving: Vec::new(),
        };
        Offer { form: Rc::new(form), ..offer }
    };
    (rewrite.offers)(model, layers, steps).into_iter().map(forgetful).collect()
}

#[test]
fn an_error_in_each_rewrite_is_caught() {
    static WRONG_NON_CENTRED: Rewrite = Rewrite {
        id: "wrong",
        offers: |model, layers, steps| never_leaving(&NON_CENTRED, model, layers, steps),
    };
    static WRONG_CENTRED: Rewrite = Rewrite {
        id: "wrong",
        offers: |model, layers, steps| never_leaving(&CENTRED, model, layers, steps),
    };
    let gibbs = |rewrite| Sweep::Gibbs { rewrites: vec![Use::AsWell(rewrite)], strategies: USUAL };
    for model in [
        "m ~ dnorm(0, 1) s ~ dgamma(3, 3) for (i in 1:3) { x[i] ~ dnorm(m, 1 / s^2) y[i] ~ dnorm(x[i], 0.1) }",
        "r ~ dlnorm(0, 0.25) for (i in 1:3) { x[i] ~ dgamma(4, 4 * r) y[i] ~ dnorm(log(x[i]), 0.01) }",
    ] {
        assert_caught(model, gibbs(&NON_CENTRED), gibbs(&WRONG_NON_CENTRED));
    }
    let effects = "b ~ dnorm(0, 1) s ~ dunif(1, 2) for (j in 1:3) { u[j] ~ dnorm(0, s) y[j] ~ dnorm(b + u[j], 4) }";
    assert_caught(effects, gibbs(&CENTRED), gibbs(&WRONG_CENTRED));
}
