//! The test in `geweke` can fail: it catches an error planted in each strategy and each rewrite.
//! An error is planted by a recipe with a wrong record in it.

use super::{invariance::STANDARD_ERRORS, *};
use crate::language::{
    algebra::{Expr, Term},
    graph::{Graph, Plate},
    moves::Move,
    rewrites::{
        CENTRED, Form, MULTIPLIED, NON_CENTRED, Offer, PARTLY_CENTRED, RESCALED, RESIDUALS, Rewrite,
    },
    sampler::recipes::{self, Recipe, Sweep, Use},
    spelling::Spelling,
    strategies::{self, *},
    structures::{Basis, Version, missing::Kind},
};
use std::rc::Rc;

const FIXED: &str = r#"{"R": [[2, 0.5], [0.5, 1]], "a": [1.5, 1, 3], "o": [0, 0]}"#;

/// What differs between a right sweep and a wrong one.
#[derive(Clone, Copy)]
struct Planted {
    rewrite: Option<Use>,
    strategies: &'static [Strategy],
}

/// The model passes with the right sweep, and fails by far with the wrong one.
#[track_caller]
fn assert_caught(model: &str, right: Planted, wrong: Planted) {
    let [right, wrong] = [right, wrong].map(|Planted { rewrite, strategies }| {
        let recipes = |spelling: Spelling| {
            let sweep = Sweep::Gibbs { rewrites: Vec::from_iter(rewrite), strategies };
            let basis = if rewrite.is_some() { Basis::Adding(&Kind::ALL) } else { Basis::Written };
            vec![Recipe { sweep, basis, ..recipes::usual(spelling).remove(0) }]
        };
        geweke::test_recipes(model, FIXED, &["as-written"], &recipes).strays[0]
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
    let sd = "x ~ dunif(0.5, 3) for (i in 1:3) { y[i] ~ dnorm(0, 1 / x^2) }";
    let log_sd = "x ~ dunif(-1, 1) for (i in 1:3) { y[i] ~ dnorm(0, 1 / exp(x)^2) }";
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
        // In these, many draws are out of bounds.
        (GENERALISED_GAMMA, sd, |node| with_input(GENERALISED_GAMMA, node, 1, |shape| shape + 0.5)),
        (GENERALISED_GAMMA, sd, |node| with_input(GENERALISED_GAMMA, node, 2, |rate| 2.0 * rate)),
        (LOG_GAMMA, log_sd, |node| with_input(LOG_GAMMA, node, 1, |shape| shape + 0.5)),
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
        let gibbs = |strategies| Planted { rewrite: None, strategies };
        assert_caught(model, gibbs(USUAL), gibbs(Vec::from_iter(USUAL.iter().map(swapped)).leak()));
    }
}

/// The offers of a rewrite, with each form's plates and its way back changed.
fn spoilt(
    rewrite: &Rewrite,
    version: &Version,
    steps: &[Vec<u32>],
    spoil: impl Fn(&mut Vec<Arc<Plate>>, &mut Form),
) -> Vec<Offer> {
    let terms = &version.model.terms;
    let spoilt = |offer: Offer| {
        let Form { graph, entering, leaving } = &*offer.form;
        let mut plates = graph.plates.clone();
        let mut form = Form {
            graph: Graph::new(terms, Vec::new()),
            entering: entering.clone(),
            leaving: leaving.clone(),
        };
        spoil(&mut plates, &mut form);
        Offer { form: Rc::new(Form { graph: Graph::new(terms, plates), ..form }), ..offer }
    };
    (rewrite.offers)(version, steps).into_iter().map(spoilt).collect()
}

/// The old unknowns are never computed from the new, so the layer is left behind.
macro_rules! never_leaving {
    ($rewrite:ident) => {
        &Rewrite {
            id: "wrong",
            offers: |version, steps| {
                spoilt(&$rewrite, version, steps, |_, form| form.leaving.clear())
            },
        }
    };
}

fn using(usage: Use) -> Planted {
    Planted { rewrite: Some(usage), strategies: USUAL }
}

const LAYER: &str = "m ~ dnorm(0, 1) s ~ dlnorm(0, 1) for (i in 1:3) { x[i] ~ dnorm(m, 1 / s^2) y[i] ~ dnorm(x[i], 0.1) }";
const NARROW_LAYER: &str = "m ~ dnorm(0, 1) s ~ dgamma(3, 3) for (i in 1:3) { x[i] ~ dnorm(m, 1 / s^2) y[i] ~ dnorm(x[i], 0.1) }";
const TIGHT_LAYER: &str =
    "s ~ dnorm(0, 0.25) for (i in 1:3) { x[i] ~ dnorm(s, 4) y[i] ~ dnorm(x[i], 0.1) }";
const T_ERRORS: &str = "p ~ dlnorm(0, 0.25) for (i in 1:3) { y[i] ~ dt(0, p, 2) }";
const PROBIT: &str = "b ~ dnorm(0, 1) for (i in 1:3) { y[i] ~ dbern(phi(b * a[i])) }";

#[test]
fn an_error_in_each_rewrite_is_caught() {
    let rates = "r ~ dlnorm(0, 0.25) for (i in 1:3) { x[i] ~ dgamma(4, 4 * r) y[i] ~ dnorm(log(x[i]), 0.01) }";
    let effects = "b ~ dnorm(0, 1) s ~ dunif(1, 2) for (j in 1:3) { u[j] ~ dnorm(0, s) y[j] ~ dnorm(b + u[j], 4) }";
    let by_hand =
        "b ~ dnorm(0, 0.25) for (i in 1:3) { z[i] ~ dnorm(b, 1) y[i] ~ dinterval(z[i], 0) }";
    let cases: [(&str, &Rewrite, &Rewrite); 5] = [
        (NARROW_LAYER, &NON_CENTRED, never_leaving!(NON_CENTRED)),
        (rates, &NON_CENTRED, never_leaving!(NON_CENTRED)),
        (TIGHT_LAYER, &PARTLY_CENTRED, never_leaving!(PARTLY_CENTRED)),
        (effects, &CENTRED, never_leaving!(CENTRED)),
        (by_hand, &RESIDUALS, never_leaving!(RESIDUALS)),
    ];
    for (model, right, wrong) in cases {
        assert_caught(model, using(Use::AsWell(right)), using(Use::AsWell(wrong)));
    }
}

#[test]
fn a_dropped_jacobian_is_caught() {
    // In each form, the first plate has the Jacobian.
    static WEIGHTS: Rewrite = Rewrite {
        id: "wrong",
        offers: |version, steps| {
            spoilt(&MULTIPLIED, version, steps, |plates, _| drop(plates.remove(0)))
        },
    };
    static SCALE_MOVE: Rewrite = Rewrite {
        id: "wrong",
        offers: |version, steps| {
            spoilt(&RESCALED, version, steps, |plates, _| {
                let g = plates[0].point(&version.model.terms).x();
                plates[0] = plates[0].with_density(Term::from(-g.log())).into();
            })
        },
    };
    assert_caught(T_ERRORS, using(Use::AsWell(&MULTIPLIED)), using(Use::AsWell(&WEIGHTS)));
    for model in [T_ERRORS, PROBIT, LAYER] {
        assert_caught(model, using(Use::AsWell(&RESCALED)), using(Use::AsWell(&SCALE_MOVE)));
    }
}

/// The right sampler passes, and the wrong one fails by far, as its card says that it will.
#[track_caller]
fn assert_sampler_caught(model: &str, data: &str, [right, wrong]: [&str; 2]) {
    let strays = geweke::test(model, FIXED, &[right, wrong]).strays;
    assert!(
        strays[0] < STANDARD_ERRORS && strays[1] > 1.5 * STANDARD_ERRORS,
        "{strays:?} on {model}"
    );
    let compiled = compiled(&source(model, data));
    assert_eq!(
        [right, wrong].map(|sampler| scan(&compiled, sampler).properties().is_biased()),
        [false, true]
    );
}

#[test]
fn two_degrees_of_freedom_that_nothing_pays_for_are_caught() {
    for model in [T_ERRORS, PROBIT, LAYER] {
        assert_sampler_caught(
            model,
            "y <- c(1, 0, 1); a <- 1:3",
            ["marginal:beta=1:gamma=2", "marginal:gamma=2"],
        );
    }
}

#[test]
fn a_collapsed_layer_that_is_read_before_it_is_redrawn_is_caught() {
    let model = TIGHT_LAYER;
    let in_order = "custom:steps=s-collapsed,x-collapsed,s-as-written";
    assert_sampler_caught(model, "y <- 1:3", [in_order, "custom:steps=x-collapsed,s-collapsed"]);
    let model = LAYER;
    let in_order = "custom:steps=m-collapsed,x-collapsed,s-as-written";
    assert_sampler_caught(
        model,
        "y <- 1:3",
        [in_order, "custom:steps=m-collapsed,s-as-written,x-collapsed"],
    );
}
