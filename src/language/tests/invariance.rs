//! Every kind of update, and every form of a hierarchy, keeps the posterior, by the test in `geweke`.

use super::*;
use proptest::prelude::*;

/// Thousands of means are tested. One right one in ten million strays this far.
pub const STANDARD_ERRORS: f64 = 5.3;
pub const FORMS: [&str; 3] = ["as-written", "non-centred", "asis"];

#[track_caller]
pub fn assert_invariant(model: &str, fixed: &str, samplers: &[&str]) -> String {
    let geweke::Findings { strays, methods } = geweke::test(model, fixed, samplers);
    assert!(
        strays.iter().all(|&stray| stray < STANDARD_ERRORS),
        "{strays:?} for {samplers:?} on {model}"
    );
    methods
}

#[test]
fn each_kind_of_update_keeps_the_posterior() {
    let fixed = r#"{"R": [[2, 0.5], [0.5, 1]], "a": [1.5, 1, 3], "o": [0, 0]}"#;
    for (model, method) in [
        ("x ~ dnorm(1, 0.5) y ~ dnorm(2 * x - 1, 3)", "conjugate: normal"),
        ("x ~ dnorm(1, 0.5) T(-1, 2) y ~ dnorm(x, 1)", "conjugate: truncated normal"),
        ("x ~ dexp(1) z ~ dbern(0.5) y ~ dnorm(z * x, 1)", "conjugate: truncated normal"),
        (
            "m ~ dnorm(0, 1) x ~ dnorm(m, 1) y ~ dinterval(x, c(0, 1))",
            "conjugate: truncated normal",
        ),
        (
            "x ~ dgamma(0.7, 2) y[1] ~ dpois(3 * x) y[2] ~ dnorm(1, x) y[3] ~ dweib(2, x)",
            "conjugate: gamma",
        ),
        ("x ~ dbeta(0.8, 2) y[1] ~ dbin(x, 5) y[2] ~ dnegbin(x, 2)", "conjugate: beta"),
        ("x ~ ddirch(a) z ~ dcat(x) y ~ dnorm(z, 1)", "conjugate: Dirichlet"),
        ("x ~ dwish(R, 3) y ~ dmnorm(o, x)", "conjugate: Wishart"),
        (
            "b ~ dnorm(0, 1) c ~ dnorm(1, 2) for (i in 1:3) { y[i] ~ dnorm(b + c * a[i], 2) }",
            "as a block",
        ),
        ("x ~ dmnorm.vcov(o, R) y ~ dmnorm(x, R)", "as a block"),
        (
            "x[1] ~ dnorm(0, 1) for (t in 2:4) { x[t] ~ dnorm(0.8 * x[t - 1], 2) } y ~ dnorm(x[3] + x[4], 1)",
            "as a block",
        ),
        (
            "for (k in 1:2) { m[k] ~ dnorm(k, 1) p[k] ~ dgamma(2, 1) } z ~ dcat(a[1:2]) y ~ dnorm(m[z], p[z])",
            "enumeration",
        ),
        ("x ~ dpois(4) y ~ dbin(0.4, x)", "discrete slice"),
        ("x ~ dmulti(a, 4) y ~ dnorm(x[1] - x[3], 1)", "discrete slice"),
        ("x ~ dt(0, 1, 4) y ~ dlogis(x, 2)", "slice"),
        ("x ~ dlnorm(0, 2) y ~ dpois(x) T(1, 6)", "slice"),
        ("x ~ dbeta(2, 2) y ~ dnorm(3 * x, 1) T(0, )", "slice"),
        ("x ~ dpar(3, 1) z ~ dchisqr(3) y ~ dunif(0, x + z)", "slice"),
        ("x ~ ddirch(a) y ~ dnorm(4 * x[1] * x[3], 4)", "slice"),
        ("x ~ dwish(R, 4) y ~ dmnorm.vcov(o, x)", "slice"),
        ("x ~ dscaled.wishart(a[1:2], 4) y ~ dmnorm(o, x)", "slice"),
        ("x ~ dsample(a, 2) y ~ dnorm(x[1] - x[3], 1)", "discrete slice"),
        ("x ~ dmt(o, R, 5) y ~ dnorm(x[1] + x[2], 9)", "axes"),
        (
            "b ~ dlogis(0, 1) c ~ dunif(-1, 1) for (i in 1:3) { y[i] ~ dbin(ilogit(b + c * (5 + a[i])), 9) }",
            "axes",
        ),
        ("b ~ dgamma(2, 1) c ~ dbeta(2, 2) y ~ dpois(30 * b * c)", "axes"),
        (
            "b ~ dnorm(0, 1) c ~ dnorm(0, 1) g ~ dnorm(1, 1) for (i in 1:3) { y[i] ~ dnorm(b + g * c * a[i], 4) }",
            "as a block; slices along learnt axes",
        ),
    ] {
        let methods = assert_invariant(model, fixed, &["as-written"]);
        assert!(methods.contains(method), "{model}: {methods}");
    }
}

#[test]
fn each_transform_of_the_general_kernels_keeps_the_posterior() {
    for model in [
        "x ~ ddirch(c(2, 1.5, 3)) y ~ dnorm(4 * x[1], 1)",
        "x ~ dwish(R, 4) y ~ dnorm(x[1, 2], 1)",
        "a ~ dexp(1) b ~ dunif(-1, a) c ~ dnorm(0, 1) T(, b) y ~ dnorm(c, 1)",
        "s ~ dgamma(4, 4) for (i in 1:2) { a[i] ~ dgamma(3, s) b[i] ~ dlnorm(0, s) y[i] ~ dnorm(a[i] + b[i], 1) }",
    ] {
        assert_invariant(
            model,
            r#"{"R": [[2, 0.5], [0.5, 1]]}"#,
            &["nuts", "nuts-non-centred", "metropolis"],
        );
    }
}

#[test]
fn effects_added_to_a_predictor_and_a_shape_that_moves_keep_the_posterior() {
    let effects = "for (k in 1:2) { b[k] ~ dnorm(0, 1) } s ~ dunif(0.2, 2) for (j in 1:3) { u[j] ~ dnorm(0, 1 / s^2) \
        logit(p[j]) <- b[1] + b[2] * (j - 1.5) + 2 * u[j] y[j] ~ dbin(p[j], 5) }";
    assert!(assert_invariant(effects, "{}", &FORMS).contains("as a block"));
    assert_invariant(
        "m ~ dnorm(0, 1) b ~ dnorm(0, 1) for (i in 1:3) { x[i] ~ dnorm(m, 4) y[i] ~ dlogis(x[i] + b * (i + 4), 1) }",
        "{}",
        &FORMS,
    );
    assert_invariant(
        "a ~ dgamma(6, 2) for (i in 1:3) { x[i] ~ dgamma(a, a / 2) y[i] ~ dpois(x[i]) }",
        "{}",
        &FORMS,
    );
}

/// L is the location, and P the precision.
const LAWS: [&str; 7] = [
    "dnorm(L, P)",
    "dt(L, P, 5)",
    "dlogis(L, 2 * sqrt(P))",
    "ddexp(L, 2 * sqrt(P))",
    "dlnorm(0.3 * L, 4 * P)",
    "dgamma(3, sqrt(P))",
    "dexp(sqrt(P))",
];
const SCALES: [(&str, &str); 4] = [
    ("dunif(0.3, 1.5)", "1 / s^2"),
    ("dgamma(4, 4)", "s"),
    ("dnorm(1, 4) T(0.2, )", "pow(s, -2)"),
    ("dnorm(0, 6)", "exp(-2 * s)"),
];
const CHILDREN: [&str; 4] =
    ["dnorm(X, 2)", "dt(X, 1, 4)", "dbin(ilogit(X), 4)", "dpois(3 * ilogit(X))"];

/// One layer, two nested, two crossed, or a chain in time.
fn hierarchy(shape: usize, laws: [usize; 2], scale: usize, child: usize) -> String {
    let (prior, precision) = SCALES[scale];
    let law = |k: usize, location: &str| {
        LAWS[laws[k]].replace('L', location).replace('P', &format!("({precision})"))
    };
    let (layers, predictor) = match shape {
        0 => (format!("for (i in 1:4) {{ x[i] ~ {} }}", law(0, "m")), "x[i]"),
        1 => (
            format!(
                "for (g in 1:2) {{ a[g] ~ {} }} for (i in 1:4) {{ x[i] ~ {} }}",
                law(0, "m"),
                law(1, "a[G[i]]")
            ),
            "x[i]",
        ),
        2 => (
            format!("for (g in 1:2) {{ a[g] ~ {} x[g] ~ {} }}", law(0, "0"), law(1, "0")),
            "m + a[G[i]] + x[H[i]]",
        ),
        _ => (
            format!(
                "r ~ dunif(-1, 1) x[1] ~ dnorm(m, 1) for (i in 2:4) {{ x[i] ~ {} }}",
                law(0, "(m + r * x[i - 1])")
            ),
            "x[i]",
        ),
    };
    format!(
        "m ~ dnorm(0, 1) s ~ {prior} {layers} for (i in 1:4) {{ y[i] ~ {} }}",
        CHILDREN[child].replace('X', predictor)
    )
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 16, max_shrink_iters: 0, ..crate::seeded() })]

    #[test]
    fn a_generated_hierarchy_keeps_its_posterior_in_all_three_forms(shape in 0..4usize, laws in [0..7usize, 0..7], scale in 0..4usize, child in 0..4usize) {
        // A chain of log-normals would overflow.
        let laws = if shape == 3 { laws.map(|law| law % 4) } else { laws };
        let model = hierarchy(shape, laws, scale, child);
        let fixed = r#"{"G": [1, 1, 2, 2], "H": [1, 2, 1, 2]}"#;
        assert!(described(&model, &fixed.replace('}', r#", "y": [1, 0, 2, 1]}"#)).has_forms());
        assert_invariant(&model, fixed, &FORMS);
    }
}
