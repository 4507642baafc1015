//! What is found in a model however it is spelt, and what is said when a sampler does not fit.

use super::*;

const DATA: &str = "y <- c(1, 0, 1, 1); x <- c(-1, 0.5, 0, 1.5); g <- c(1, 1, 2, 2)";

/// What a sampler's steps say of themselves.
#[track_caller]
fn lines(model: &str, sampler: &str) -> String {
    let description = described(model, DATA);
    let sampler = description.sampler(sampler).unwrap();
    assert_eq!(sampler.misfit, None, "{model}");
    let steps = description.steps.iter().filter(|step| sampler.steps.contains(&step.id));
    Vec::from_iter(steps.flat_map(|step| [&step.holds].into_iter().chain(&step.lines)).cloned())
        .join("\n")
}

#[test]
fn a_scale_move_finds_the_scale_of_t_errors_however_it_is_spelt() {
    for (prior, precision, moved) in [
        ("dgamma(1, 1)", "s", "s → s / g1"),
        ("dexp(1)", "1 / s", "s → s × g1"),
        ("dunif(0, 9)", "1 / (s * s)", "s → s × √g1"),
        ("dt(0, 1, 1) T(0, )", "4 * pow(s, -2)", "s → s × √g1"),
        ("dnorm(0, 1)", "exp(-2 * s)", "s → s + 0.5 log g1"),
        ("dnorm(0, 1)", "1 / exp(s + h * x[i])^2", "s → s + 0.5 log g1"),
    ] {
        let model = format!(
            "s ~ {prior} h ~ dnorm(0, 1) stretch <- h for (i in 1:4) {{ y[i] ~ dt(0, {precision}, 4) }}"
        );
        let lines = lines(&model, "marginal");
        assert!(lines.contains("q → q × g1") && lines.contains(moved), "{lines}");
    }
}

#[test]
fn a_link_is_found_however_it_is_spelt() {
    for (probability, missing) in [
        ("phi(b * x[i])", "latent[i] ~ dnorm(b * x[i], 1)"),
        ("pnorm(b * x[i], 0, 1)", "latent[i] ~ dnorm(b * x[i], 1)"),
        ("1 - phi(b * x[i])", "latent[i] ~ dnorm("),
        ("ilogit(b * x[i])", "omega[i] ~ PG(1, b * x[i])"),
        ("1 / (1 + exp(-b * x[i]))", "omega[i] ~ PG("),
        ("exp(b * x[i]) / (exp(b * x[i]) + 1)", "omega[i] ~ PG("),
    ] {
        let model = format!(
            "b ~ dnorm(0, 1) for (i in 1:4) {{ p[i] <- {probability} y[i] ~ dbern(p[i]) }}"
        );
        assert!(lines(&model, "augmented").contains(missing), "{probability}");
    }
}

#[test]
fn a_probit_is_taken_home_only_with_its_predictor_in_words() {
    for (probability, has_code) in [("pnorm(b * x[i], 0, 1)", true), ("1 - phi(b * x[i])", false)] {
        let model = format!("b ~ dnorm(0, 1) for (i in 1:4) {{ y[i] ~ dbern({probability}) }}");
        assert_eq!(described(&model, DATA).jags_codes.len(), usize::from(has_code));
    }
}

#[test]
fn a_frailty_is_conjugate_on_the_log_scale_too_and_a_lagged_datum_makes_no_chain() {
    let frailty =
        "r ~ dexp(1) for (i in 1:4) { f[i] ~ dgamma(r, r) y[i] ~ dpois(exp(x[i] + log(f[i]))) }";
    assert!(lines(frailty, "collapsed").contains("integrates f out"));
    let lagged =
        "r ~ dnorm(0, 1) for (i in 2:4) { u[i] ~ dnorm(r * y[i - 1], 1) y[i] ~ dnorm(u[i], 1) }";
    assert!(lines(lagged, "collapsed").contains("integrates u out"));
}

#[test]
fn a_probits_move_takes_the_effects_and_their_sd_along() {
    let model = "b ~ dnorm(0, 1) p ~ dgamma(1, 1) for (j in 1:2) { u[j] ~ dnorm(0, p) } \
        for (i in 1:4) { y[i] ~ dbern(phi(b * x[i] + u[g[i]])) }";
    let lines = lines(model, "marginal");
    for moved in ["latent → latent × √h", "b → b × √h", "u → u × √h", "p → p / h"]
    {
        assert!(lines.contains(moved), "{lines}");
    }
}

#[test]
fn our_names_are_never_the_users() {
    let model = "z ~ dnorm(0, 1) q ~ dexp(1) log_alpha ~ dexp(1) for (i in 1:4) { e[i] ~ dnorm(z, q) y[i] ~ dt(e[i], log_alpha, 4) }";
    assert!(lines(model, "non-centred").contains("std = (e[i] − z) × sqrt(q)"));
    assert!(lines(model, "augmented").contains("y[i] ~ dnorm(e[i], w[i] * log_alpha)"));
    let quantities = scan(&compiled(&source(model, DATA)), "marginal").properties().quantities();
    let working = quantities.iter().filter(|quantity| !quantity.has_posterior());
    assert_eq!(
        Vec::from_iter(working.map(|quantity| &*quantity.id)),
        ["working_log_alpha", "log_alpha_2"]
    );
}

#[test]
fn a_sampler_that_does_not_fit_says_why() {
    for (model, sampler, why) in [
        (
            "m ~ dnorm(0, 1) for (i in 1:4) { y[i] ~ dnorm(m, 1) }",
            "augmented",
            "no response with t errors",
        ),
        (
            "m ~ dnorm(0, 1) for (i in 1:4) { y[i] ~ dt(m, 1, 4) }",
            "marginal",
            "with an unknown scale",
        ),
        (
            "m ~ dnorm(0, 1) for (i in 1:4) { y[i] ~ dt(m, 1, 4) T(0, ) }",
            "augmented",
            "y gets no missing data, since it is truncated",
        ),
        (
            "m ~ dnorm(0, 1) for (i in 1:4) { y[i] ~ dbin(ilogit(m), 9000) }",
            "augmented",
            "too many trials",
        ),
        (
            "m ~ dnorm(0, 1) for (i in 1:4) { u[i] ~ dnorm(m, 1) y[i] ~ dpois(exp(u[i])) }",
            "collapsed",
            "u is not integrated out, since its children are not conjugate",
        ),
        (
            "z[1] ~ dbern(0.5) for (i in 2:4) { z[i] ~ dbern(0.2 + 0.6 * z[i - 1]) y[i] ~ dnorm(z[i], 1) }",
            "collapsed",
            "z is not summed out, since it is a chain",
        ),
        (
            "for (k in 1:2) { z[k] ~ dbern(0.5) } for (i in 1:4) { y[i] ~ dnorm(z[1] + z[2] * x[i], 1) }",
            "collapsed",
            "share children",
        ),
        (
            "for (i in 1:4) { n[i] ~ dpois(5) y[i] ~ dbin(0.5, n[i]) }",
            "collapsed",
            "too many values",
        ),
    ] {
        let description = described(model, DATA);
        let misfit = description.sampler(sampler).unwrap().misfit.clone().unwrap_or_default();
        assert!(misfit.contains(why), "{model}: {misfit}");
        assert!(!description.line_up.iter().any(|id| id == sampler));
    }
}

#[test]
fn a_chain_of_states_is_left_alone_beside_what_is_collapsed() {
    let model = "z[1] ~ dbern(0.5) m ~ dnorm(0, 1) for (i in 2:4) { z[i] ~ dbern(0.2 + 0.6 * z[i - 1]) u[i] ~ dnorm(m, 1) y[i] ~ dnorm(z[i] + u[i], 1) }";
    assert!(lines(model, "collapsed").contains("integrates u out"));
    assert!(
        described(model, DATA).sampler("collapsed").unwrap().remarks[0]
            .contains("z is not summed out, since it is a chain")
    );
}

#[test]
fn degrees_of_freedom_are_drawn_without_the_weights_and_just_before_them() {
    let model = compiled(&source(
        "nu ~ dexp(0.1) s ~ dexp(1) for (i in 1:4) { y[i] ~ dt(0, s, nu) }",
        DATA,
    ));
    assert_eq!(steps_of(&model, "augmented"), ["nu-as-written", "missing-imputed", "s-augmented"]);
    let stale = scan(&model, "custom:steps=missing-imputed,nu-as-written,s-augmented");
    assert!(stale.properties().remark().unwrap().starts_with("Out of order"));
}

#[test]
fn a_model_near_the_limits_keeps_the_samplers_that_need_no_more_forms() {
    let model = "s ~ dexp(1) for (i in 1:length(y)) { x[i] ~ dnorm(0, s) y[i] ~ dt(x[i], 1, 4) }";
    let description = described(model, "y <- 1:1000000");
    assert_eq!(description.line_up, ["as-written", "non-centred", "asis"]);
    assert!(description.sampler("marginal").unwrap().misfit.as_ref().unwrap().contains("too many"));
}
