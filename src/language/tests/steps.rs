//! What is made of a model: its steps, layers, monitors and graph.

use super::*;
use crate::labs::own::examples::EXAMPLES;

fn example(id: &str) -> Description {
    compiled(&EXAMPLES.iter().find(|example| example.id == id).unwrap().source())
        .description
        .clone()
}

fn steps(description: &Description) -> String {
    let step = |step: &crate::language::description::StepNote| {
        format!(
            "{}: {}",
            step.name,
            step.method.trim_start_matches("conjugate: ").split(':').next().unwrap()
        )
    };
    let interwoven = &description.sampler("asis").unwrap().steps;
    let steps = description.steps.iter().filter(|step| interwoven.contains(&step.id));
    Vec::from_iter(steps.map(step)).join("; ")
}

#[test]
fn each_node_is_drawn_exactly_where_it_can_be() {
    for (id, expected) in [
        ("darwin", "mu: normal; prec: gamma"),
        ("eight_schools", "theta: normal; mu: normal; mu | z: normal; tau: slice; tau | z: slice"),
        (
            "seeds",
            "u: slice; b: slice; sd.plate: generalised gamma; sd.plate | z: slice; together: slices along learnt axes; b | Xb + u: normal, as a block",
        ),
        (
            "pump",
            "hazard: gamma; shape: slice; rate: gamma; rate | z: slice; together: slices along learnt axes",
        ),
        ("coal", "rate: gamma; last: enumeration"),
        (
            "eyes",
            "group: enumeration; share: Dirichlet; centre: normal; gap: truncated normal; prec: gamma; together: slices along learnt axes",
        ),
        (
            "motorettes",
            "log10.life: truncated normal; level, slope: normal, as a block; sigma: generalised gamma",
        ),
        (
            "nile",
            "level: normal, as a block; sd.step: generalised gamma; sd.step | z: truncated normal; sd.noise: generalised gamma; flow: simulated forward",
        ),
        ("jaws", "height.at.mid, per.year: normal, as a block; Prec: Wishart"),
    ] {
        assert_eq!(steps(&example(id)), expected);
    }
}

#[test]
fn a_scale_under_a_uniform_prior_is_drawn_exactly_however_it_is_spelt() {
    for (prior, precision, method) in [
        ("dunif(0, 9)", "1 / s^2", "generalised gamma"),
        ("dunif(0, 9)", "1 / s", "generalised gamma"),
        ("dgamma(2, 1) T(1, )", "s", "generalised gamma"),
        ("dunif(-9, 9)", "exp(-2 * s)", "log-gamma"),
        ("dunif(-9, 9)", "1 / exp(s)^2", "log-gamma"),
        ("dflat()", "exp(s)", "log-gamma"),
    ] {
        let model = format!("s ~ {prior} for (i in 1:3) {{ y[i] ~ dnorm(0, {precision}) }}");
        assert_eq!(steps(&described(&model, "y <- 1:3")), format!("s: {method}"), "{model}");
    }
    let methods = Vec::from_iter(example("cauchy").steps.into_iter().map(|step| step.method));
    assert!(
        methods.contains(&"conjugate: generalised gamma".into()),
        "the scale move: {methods:?}"
    );
}

#[test]
fn a_layers_mean_joins_the_coefficients_once_z_is_held() {
    let model = "m ~ dnorm(0, 1) b ~ dnorm(0, 1) for (i in 1:3) { u[i] ~ dnorm(m, 1) y[i] ~ dnorm(u[i] + b * i, 1) }";
    let steps = steps(&described(model, "y <- 1:3"));
    assert!(steps.ends_with("; together | z: normal, as a block"), "{steps}");
}

#[test]
fn a_step_that_searches_says_what_ruled_out_the_exact_strategies() {
    for (model, data, note) in [
        ("b ~ dnorm(0, 1) y ~ dpois(exp(b))", "y <- 2", "slice: y rules out normal"),
        ("b ~ dt(0, 1, 3) y ~ dnorm(b, 1)", "y <- 2", "slice: its prior rules out normal"),
        (
            "p ~ dbeta(2, 2) T(0.5, ) y ~ dbin(p, 3)",
            "y <- 2",
            "slice: its bounds rule out beta, and its prior rules out truncated normal",
        ),
        (
            "s ~ dexp(1) y ~ dnorm(0, 1 / s^2)",
            "y <- 2",
            "slice: y rules out gamma and truncated normal",
        ),
        // One observation leaves 1/s² a shape of 0.
        (
            "s ~ dunif(0, 9) y ~ dnorm(0, 1 / s^2)",
            "y <- 2",
            "slice: y rules out gamma and truncated normal",
        ),
        (
            "n ~ dpois(4) y ~ dbin(0.4, n)",
            "y <- 2",
            "discrete slice: its many values rule out enumeration",
        ),
    ] {
        assert_eq!(described(model, data).steps[0].method, note);
    }
}

#[test]
fn the_code_to_take_home_has_no_flat_prior_however_it_is_spaced() {
    let model =
        "m ~ dflat( ) # dflat()\n for (i in 1:2) { x[i] ~ dt(m, 4, 3) y[i] ~ dnorm(x[i], 1) }";
    let code = described(model, "y <- c(1, 2)").jags_codes.remove(0).text;
    assert!(code.contains("m ~ dnorm(0, 1.0E-12) # dflat()"), "{code}");
    assert!(
        code.contains("z.x[i] ~ dt(0, 1, 3)") && code.contains("x[i] <- m + z.x[i] / sqrt(4)"),
        "{code}"
    );
}

#[test]
fn seven_of_the_examples_have_layers() {
    let layers =
        EXAMPLES.iter().flat_map(|model| example(model.id).layers).map(|layer| layer.standardised);
    let expected = [
        "z = (theta[j] − mu) / tau",
        "z = (size[r] − mu.size) × sqrt(prec.size)",
        "z = (growth[r] − mu.growth) × sqrt(prec.growth)",
        "z = u[j] / sd.plate",
        "z = hazard[p] × rate",
        "z = (level[t] − level[t - 1]) / sd.step",
        "z = u[c] / sd.child",
        "z = u[j] / sigma",
    ];
    assert_eq!(Vec::from_iter(layers), expected);
}

#[test]
fn truncated_nodes_responses_and_layers_switched_off_are_left_alone() {
    let model = |law: &str, child: &str| {
        format!("m ~ dnorm(0, 1) for (i in 1:2) {{ x[i] ~ {law} y[i] ~ {child} }}")
    };
    let normal = model("dnorm(m, 1)", "dnorm(x[i], 1)");
    let data = "y <- c(1, 0)";
    assert!(described(&normal, data).has_forms());
    assert!(!described(&model("dnorm(m, 1) T(0, )", "dnorm(x[i], 1)"), data).has_forms());
    assert!(!described(&model("dnorm(m, 1)", "dinterval(x[i], 0)"), data).has_forms());
    assert!(!described(&normal, "y <- c(1, 0); x <- c(NA, NA)").has_forms());
    assert!(
        !compiled(&Source { plain: "x".into(), ..source(&normal, data) }).description.has_forms()
    );
}

#[test]
fn monitors_are_named_as_in_jags() {
    let model = "for (i in 1:2) { for (j in 1:2) { B[i, j] ~ dnorm(0, 1) } y[i] ~ dnorm(sum(B[i, ]), p) } p ~ dexp(1) s <- 1 / sqrt(p) l <- log(B[1, 1])";
    let names = |monitor: &str| {
        let model = compiled(&Source { monitor: monitor.into(), ..source(model, "y <- c(1, NA)") });
        Vec::from_iter(model.monitors.quantities.iter().map(|quantity| &*quantity.id)).join(" ")
    };
    assert_eq!(names(""), "B[1,1] B[2,1] B[1,2] B[2,2] p s l");
    assert_eq!(names("gone, deviance, p"), "deviance p");
    assert_eq!(names("y[2], B[1, 2],B[,2]"), "y[2] B[1,2] B[2,2]");
}

#[test]
fn the_graph_joins_each_relation_to_those_that_read_it() {
    let svg = example("eyes").diagram;
    let edges = svg.split(": ").nth(1).unwrap().split('"').next().unwrap();
    assert_eq!(
        edges,
        "share[1:2] to group[i], centre[1] to centre[2], centre[1] to peak[i], gap to centre[2], \
         centre[2] to peak[i], prec to peak[i], prec to sigma, group[i] to peak[i]"
    );
}

#[test]
fn the_graph_has_its_plates_and_keeps_a_users_text_as_text() {
    let svg = example("rats").diagram;
    assert!(
        ["r in 1:rats", "w in 1:weeks", "size[r] to grams[r,w]"]
            .iter()
            .all(|part| svg.contains(part))
    );
    let svg = described("for (i in 1:(1 + (0<1) /*\"><b>*/)) { x[i] ~ dnorm(0, 1) }", "").diagram;
    assert!(svg.contains("0&lt;1") && !svg.contains("<b>"));
}

/// Time cannot be tested, but the work that is counted towards the limit can.
#[test]
fn the_terms_of_a_model_grow_in_step_with_its_nodes() {
    let models = [
        "m ~ dnorm(0, 1) s ~ dexp(1) for (i in 1:N) { x[i] ~ dnorm(m, 1 / s^2) y[i] ~ dpois(exp(x[i] + mean(y0[]))) }",
        "r ~ dunif(-1, 1) s ~ dexp(1) x[1] ~ dnorm(0, 1) for (i in 2:N) { x[i] ~ dnorm(r * x[i - 1], 1 / s^2) y[i] ~ dnorm(x[i], 1) }",
    ];
    for model in models {
        let [small, large] = [500, 5_000].map(|count| {
            compiled(&source(
                model,
                &format!("N <- {count}; y <- 1:{count}; y0 <- rep(0, {count})"),
            ))
            .work
        });
        assert!(large < 11 * small, "{small} and {large}");
    }
}
