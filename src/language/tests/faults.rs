//! Mistakes are explained, in their place.

use super::*;

fn refusal(source: &Source) -> String {
    source.explain(
        &Compiled::new(source, &Request::default())
            .err()
            .unwrap_or_else(|| panic!("{} was accepted", source.model)),
    )
}

#[test]
fn an_error_has_its_line_and_column() {
    let source = source("model {\n  # σ\n  mu ~ dnorm(0, 1 / sigma^2)\n}", "");
    assert!(
        refusal(&source)
            .starts_with("In the model, line 3, column 21: `sigma` is used but never defined.")
    );
}

#[test]
fn each_mistake_gets_its_cause_and_its_mend() {
    let eight = "y <- c(1, 2, 3, 4, 5, 6, 7, 8)";
    for (model, data, expected) in [
        (
            "for (i in 1:10) { y[i] ~ dnorm(m, 1) } m ~ dnorm(0, 1)",
            eight,
            "`y` has 8 values but the loop runs to 10",
        ),
        ("m ~ dnrom(0, 1)", "", "Did you mean `dnorm`?"),
        ("m ~ normal(0, 1)", "", "Did you mean `dnorm`?"),
        ("m ~ dnorm(Mu, 1)", "mu <- 1", "Did you mean `mu`?"),
        ("m ~ dnorm(sqr(2), 1)", "", "Did you mean `sqrt`?"),
        ("m ~ dnorm(pi, 1)", "", "pi <- 3.14"),
        ("m ~ dnorm(0)", "", "`dnorm(mean, precision)`"),
        ("m ~ dnorm(mean = 0, 1)", "", "have no names"),
        ("m <- dnorm(0, 1)", "", "write `~`"),
        ("m ~ dnorm(0, 1\n k ~ dexp(1)", "", "column 18: This `(` is never closed"),
        ("m ∼ dnorm(0, 1)", "", "Type `~`"),
        ("m ~ dnorm(2z, 1)", "", "such as `*`"),
        ("m ~ dbetabin(1, 2, 3)", "", "does not support the distribution `dbetabin`"),
        ("m ~ dnorm(cut(1), 1)", "", "does not support the function `cut`"),
        ("m ~ dnorm(0, 1) m ~ dnorm(0, 1)", "", "`m` is defined twice"),
        ("for (i in 1:2) { m ~ dnorm(0, 1) }", "", "is a subscript missing?"),
        ("a ~ dnorm(b, 1) b <- a", "", "depends on itself"),
        ("for (i in 1:3) { x[i] <- x[4 - i] + m } m ~ dnorm(0, 1)", "", "`x` depends on itself."),
        ("for (i in 1:3) { x[i] ~ dnorm(mean(x[]), 1) }", "", "`x` depends on itself."),
        ("y ~ dnorm(m, 1) m ~ dnorm(y, 1)", "y <- 1", "depends on itself, by way of"),
        (
            "m ~ dexp(1) for (i in 1:8) { y[i] ~ dbin(m, 6) }",
            eight,
            "`y[7]` is 7 in the data, but `dbin` is never above 6",
        ),
        ("for (i in 1:8) { m[i] ~ dnorm(y[5 - i], 1) }", eight, "This subscript is 0 at i = 5"),
        ("x[1] <- 1 x[3] <- 1 m ~ dnorm(sum(x), 1)", "", "`x[2]` is used but never defined"),
        ("n ~ dpois(3) for (i in 1:n) { x[i] <- 1 }", "", "must be fixed by the data"),
        ("for (i in 1:n-1) { x[i] ~ dnorm(0, 1) }", "n <- 3", "write `1:(n-1)`"),
        (
            "for (i in 1:2) { m[i] ~ dnorm(x[i], 1) }",
            "x <- c(1, NA)",
            "`x[2]` is missing in the data",
        ),
        (
            "y[1:2] ~ dmnorm(m, P) m[1] ~ dnorm(0, 1) m[2] <- 0",
            "y <- c(1, NA); P <- matrix(c(1, 0, 0, 1), 2)",
            "partly missing",
        ),
        ("m ~ dnorm(0, 1) y <- m", "y <- 1", "cannot also be in the data"),
        (
            "y ~ dnorm(m, 1) m ~ dnorm(0, 1)",
            eight,
            "The left is a vector of 8, but the right gives one number",
        ),
        ("for (i in 1:8) { m[i] ~ dnorm(y, 1) }", eight, "Is a subscript missing?"),
        (
            "for (i in 1:8) { m[i] ~ dnorm(0, 3 - y[i]) }",
            eight,
            "must be positive and finite, but is 0 at i = 3",
        ),
        ("m ~ dbin(10, 0.5)", "", "It comes before the count"),
        (
            "p ~ dbeta(1, 1) y ~ dbin(p, 5)",
            "y <- 7",
            "`y` is 7 in the data, but `dbin` is never above 5",
        ),
        ("m ~ dexp(1) y ~ dpois(m)", "y <- 1.5", "takes only whole numbers"),
        ("m ~ dnorm(0, 1) x ~ dnorm(m, 1) I(0, )", "", "`C(,)` for censoring"),
        ("m ~ dunif(1, 2) x <- y[m]", eight, "This subscript is continuous"),
        ("m ~ dflat()", "", "has no posterior"),
        (
            "m ~ dunif(0, 1) y ~ dpois(m - 100)",
            "y <- 1",
            "No start was found at which `y` is possible: at the last try it was 1, in `dpois(−99",
        ),
        ("m <- 1", "", "nothing to sample"),
        ("m ~ dnorm(0, 1) inside <- 0 <= m == 1", "", "cannot be chained"),
        (
            "a ~ dexp(1) for (i in 1:2) { y[i] ~ dgamma(a, 1) }",
            "y <- c(1, 0)",
            "`y[2]` is 0 in the data, but `dgamma` has no finite density at 0",
        ),
        ("m ~ dnorm(0, 1) y ~ dlnorm(m, 1)", "y <- 0", "the edge of its range"),
        ("a ~ dexp(1) y ~ dweib(a, 1)", "y <- 0", "the edge of its range"),
        ("a ~ dexp(1) y ~ ddirch(c(a, a))", "y <- c(1, 0)", "the edge of its range"),
        ("a ~ dexp(1) y ~ ddirch(c(a, a))", "y <- c(0.5, 0.4)", "must add up to 1"),
        (
            "m ~ dnorm(0, 1) for (i in 1:2) { z[i] <- log(y[i]) z[i] ~ dnorm(m, 1) }",
            "y <- c(1, -1)",
            "`z[2]` is computed from the data, and comes out undefined",
        ),
        ("m ~ dnorm(0, 1) z <- 2 * m z ~ dnorm(0, 1)", "", "`z` is defined twice"),
        ("m ~ dnorm(0, 1) z <- 2 z ~ dnorm(m, 1) z ~ dexp(1)", "", "`z` is defined twice"),
        (
            "a ~ dpois(1) b ~ dpois(1) y ~ dsum(2 * a, 2 * b)",
            "y <- 4",
            "no unknown can take what is left",
        ),
        (
            "a ~ dpois(1) b ~ dpois(1) y ~ dsum(a, b)",
            "y <- 4.5",
            "no unknown can take what is left",
        ),
        ("m ~ dnorm(0, 1) y ~ dsum(1, 2)", "y <- 4", "`y` is 4 in the data, but `dsum`"),
        ("m ~ dnorm(0, 1) y ~ dround(m, 0)", "y <- 4.2", "`y` is 4.2 in the data, but `dround`"),
        ("m ~ dnorm(interp.lin(1, c(2, 1), c(3, 4)), 1)", "", "must rise"),
        ("for (i in 1:length(y)) { y[i] ~ dnorm(0, 1) }", "Y <- c(1, 2)", "Did you mean `Y`?"),
        ("model { m ~ dnorm(0, 1) } s <- 2 * m", "", "has already ended"),
        (
            "cat('model { for (i in 1:2) { m[i] ~ dnorm(0, 1) } } s ~ dexp(1) }')",
            "",
            "a `}` too many",
        ),
        (
            "a <- 'model { m ~ dexp(1) }' b <- 'model { m ~ dexp(2) }'",
            "",
            "column 36: A second model",
        ),
        ("a <- 'model { m ~ dexp(1) }' b <- function() { m ~ dexp(2) }", "", "A second model"),
        ("cat('model { for (i in 1:2) { m[i] ~ dexp(1) }')", "", "This `{` is never closed"),
        (
            "b ~ dnorm(0, 1) for (i in 1:3) { y[i] ~ dnorm(b * log(x[i]), 1) }",
            "y <- 1:3; x <- c(1, 0, 2)",
            "In a parameter of `y[2]`, an unknown is multiplied",
        ),
        (
            "b ~ dnorm(0, 1) y ~ dpois(exp(1 + sqrt(x) * b))",
            "y <- 1; x <- -1",
            "an unknown is multiplied",
        ),
        ("s ~ dexp(1) model { m ~ dnorm(0, 1) }", "", "Expected `model {`"),
        (
            "model { y ~ dnorm(m, 1) m ~ dflat() } list(y = 1)",
            "y <- 2",
            "both beneath the model and in the data",
        ),
        (
            "model { y ~ dnorm(m, 1) m ~ dflat() }\nData\nlist(y = one)",
            "",
            "In the model, line 3, column 10",
        ),
    ] {
        let found = refusal(&source(model, data));
        assert!(found.contains(expected), "{model}: {found}");
    }
}

#[test]
fn sizes_past_the_limits_are_refused() {
    let nested = format!("m ~ dnorm({}0{}, 1)", "(".repeat(10_000), ")".repeat(10_000));
    let [sums, signs, powers] =
        ["1+", "-", "2^"].map(|link| format!("m ~ dnorm({}1, 1)", link.repeat(10_000)));
    for (model, data) in [
        ("for (i in 1:1e12) { x[i] ~ dnorm(0, 1) }", ""),
        ("for (i in 1:1e6) { for (j in 1:1e6) { } }", ""),
        ("x[1e9, 1e9] ~ dnorm(0, 1)", ""),
        ("x[1:1e12] <- 1", ""),
        ("x <- rep(1, 1e12)", ""),
        ("var x[1e6, 1e6]; model { }", ""),
        (&nested, ""),
        (&sums, ""),
        (&signs, ""),
        (&powers, ""),
        (&"#".repeat(300_000), ""),
        ("", "x <- 1:1e12"),
        ("", "x <- rep(rep(1, 1e6), 1e6)"),
        ("", "x <- matrix(0, 1e6, 1e6)"),
        ("", &format!("x <- {}", "c(".repeat(10_000))),
        ("", &format!("{{\"x\": {}", "[".repeat(10_000))),
    ] {
        let found = refusal(&source(model, data));
        assert!(found.contains("limit"), "{found}");
    }
}

#[test]
fn doubts_are_warned_of_and_sound_models_get_none() {
    let warnings = |model: &str, data| {
        String::from_iter(
            described(model, data).warnings.into_iter().map(|warning| warning.message),
        )
    };
    let with_spread =
        |name: &str| warnings(&format!("{name} ~ dexp(1) y ~ dnorm(0, {name})"), "y <- 1");
    assert!(
        ["sigma", "sd", "sd.y", "sigma_b", "Sigma1"]
            .into_iter()
            .all(|name| with_spread(name).contains(&format!("1 / {name}^2")))
    );
    assert!(with_spread("sigma2").contains("a variance"));
    assert_eq!(["tau", "prec", "inv.sigma2", "tau.sd", "signal"].map(with_spread), [""; 5]);
    assert!(
        warnings("t ~ dexp(1) late ~ dinterval(t, 2) y ~ dnorm(t, 1)", "y <- 1")
            .contains("censors nothing")
    );
    assert!(warnings("m ~ dnorm(0, 1) y ~ dnorm(m, 1)", "Y <- 1").contains("Did you mean `Y`?"));
    assert!(
        warnings("m ~ dnorm(0, 1) for (i in N) { y[i] ~ dnorm(m, 1) }", "N <- 2; y <- c(1, 2)")
            .contains("runs once")
    );
    for source in super::damage::sound_sources() {
        let description = &compiled(&source).description;
        let mut warnings = description.warnings.clone();
        // The order of a column's texts is a guess, and is said to be.
        warnings.retain(|warning| {
            description.codings.is_empty() || !warning.message.contains("so it is coded")
        });
        assert_eq!(warnings, [], "{}", source.model);
    }
}

#[test]
fn initial_values_are_used_or_refused() {
    let with = |inits: &str| Source {
        inits: inits.into(),
        ..source("s ~ dexp(1) y ~ dunif(0, s) out <- s", "y <- 2")
    };
    assert_eq!(out(with("list(s = 2.5, .RNG.seed = 1)")), [2.5]);
    for (inits, expected) in [
        ("s <- -1", "cannot start at"),
        ("s <- 1", "Check the initial values"),
        ("s <- c(1, 2)", "a vector of 2"),
        ("y <- 3", "takes no initial value"),
    ] {
        assert!(refusal(&with(inits)).contains(expected), "{inits}");
    }
}

#[test]
fn chains_take_the_sets_of_initial_values_in_turn() {
    for sets in [2, 3, 4, 5] {
        let inits =
            Vec::from_iter((0..sets).map(|set| format!("list(s = {})", 3 + set))).join("\n");
        let scan = scan(
            &compiled(&Source { inits, ..source("s ~ dexp(1) y ~ dunif(0, s)", "y <- 2") }),
            "asis",
        );
        for chain in 0..9 {
            let mut state = scan.start(Start::of_chain(chain), &mut random::stream(1, "", 0));
            assert_eq!(scan.complete(&mut state).unknowns, [(3 + chain % sets) as f64]);
        }
    }
}
