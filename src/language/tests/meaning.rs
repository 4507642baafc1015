//! The language means what JAGS means by it.

use super::*;

const DATA: &str = include_str!("../../../tests/reference/pins/data.json");

fn pins() -> Vec<(String, f64)> {
    let mut rows =
        csv::Reader::from_reader(&include_bytes!("../../../tests/reference/pins/pins.csv")[..]);
    let pins = Vec::from_iter(
        rows.records().map(Result::unwrap).map(|row| (row[0].into(), row[1].parse().unwrap())),
    );
    assert!(pins.len() > 200);
    pins
}

#[track_caller]
fn assert_close(found: f64, expected: f64, what: &str) {
    assert!(
        found == expected || (found - expected).abs() < 1e-9 * expected.abs().max(1e-3),
        "{what} is {found}, not {expected}"
    );
}

#[test]
fn every_function_and_density_has_the_value_that_jags_gives() {
    for (expression, value) in pins() {
        assert_close(
            out(source(&format!("z ~ dnorm(0, 1) out <- {expression}"), DATA))[0],
            value,
            &expression,
        );
    }
}

#[test]
fn every_name_that_jags_has_is_known_and_pinned() {
    use crate::language::laws::Law;
    // The glm module's ordinal laws, JAGS's name for a minus sign, and the densities of a sum.
    let is_left_out = |name: &str| {
        name.contains("ordered.") || ["NEG", "logdensity.sum", "logdensity.um"].contains(&name)
    };
    let pinned = Vec::from_iter(pins().into_iter().map(|(expression, _)| expression)).join(" ");
    let words =
        Vec::from_iter(pinned.split(|letter: char| !letter.is_alphanumeric() && letter != '.'));
    let lines = include_str!("../../../tests/reference/pins/names.txt").lines();
    for (kind, name) in lines.map(|line| line.split_once(' ').unwrap()) {
        if kind == "distribution" {
            assert_eq!(Law::is_known_elsewhere(name), is_left_out(name), "{name}");
            assert_eq!(Law::named(name).is_none(), is_left_out(name), "{name}");
        } else if name.starts_with(char::is_alphabetic) {
            assert!(words.contains(&name) || is_left_out(name), "pin {name}");
        } else {
            assert!(pinned.contains(name), "pin {name}");
        }
    }
}

/// Arithmetic on data is folded while compiling, so this is what tests the programs.
#[test]
fn so_has_each_when_its_arguments_are_unknowns() {
    let priors = "for (i in 1:4) { v[i] ~ dnorm(0, 1) } for (i in 1:3) { w[i] ~ dgamma(1, 1) } half ~ dunif(0, 1) \
        S[1:2, 1:2] ~ dwish(P, 3) for (i in 1:2) { for (j in 1:3) { M[i, j] ~ dnorm(0, 1) } }";
    let Ok(serde_json::Value::Object(all)) = serde_json::from_str(DATA) else { panic!() };
    let (inits, data): (serde_json::Map<_, _>, _) = all
        .into_iter()
        .partition(|(name, _)| ["v", "w", "half", "S", "M"].contains(&name.as_str()));
    let [inits, data] = [inits, data].map(|arrays| serde_json::to_string(&arrays).unwrap());
    for (expression, value) in pins() {
        let source = Source {
            inits: inits.clone(),
            ..source(&format!("{priors} out <- {expression}"), &data)
        };
        assert_close(out(source)[0], value, &expression);
    }
}

#[test]
fn distribution_functions_hold_at_large_parameters() {
    let found = out(source(
        "z ~ dnorm(0, 1) out <- c(pbin(5e6, 0.5, 1e7), pbeta(0.5, 1e7, 1e7), pnegbin(1e7, 0.5, 1e7))",
        "",
    ));
    for (found, jags) in found.iter().zip([0.500126, 0.5, 0.500089]) {
        assert!((found - jags).abs() < 1e-6, "{found}");
    }
}

#[test]
fn the_constructs_and_traps_of_the_syntax() {
    for (model, data, expected) in [
        ("out <- 1:n-1", "n <- 3", &[0.0, 1.0, 2.0][..]),
        ("for (i in 3:2) { out[i] <- nowhere } out[1] <- 7", "", &[7.0]),
        ("out = x<1; /* a\ncomment */ x<-1.E1+.5 # another\n", "", &[0.0]),
        ("out <- T + t + c + beta + a.b T <- 1 t <- 2 c <- 3 beta <- 4 a.b <- 5", "", &[15.0]),
        ("for (i in 1:2) { out[i] <- i }", "i <- 9", &[1.0, 2.0]),
        ("out <- b b <- 2 * a a <- 3", "", &[6.0]),
        (
            "for (i in 1:2) { for (j in 1:n[i]) { x[i, j] <- j } out[i] <- sum(x[i, 1:n[i]]) }",
            "n <- c(1, 3)",
            &[1.0, 6.0],
        ),
        ("for (i in 1:3) { out[i] <- a[g[i]] }", "a <- c(5, 6); g <- c(2, 1, 2)", &[6.0, 5.0, 6.0]),
        ("out <- a[g]", "a <- c(5, 6); g <- c(2, 1, 2)", &[6.0, 5.0, 6.0]),
        ("out[1:4] <- c(v %*% t(v))", "v <- c(1, 2)", &[1.0, 2.0, 2.0, 4.0]),
        (
            "logit(out[1]) <- 0 log(out[2]) <- 0 probit(out[3]) <- 0 cloglog(out[4]) <- log(log(2))",
            "",
            &[0.5, 1.0, 0.5, 0.5],
        ),
        (
            "out <- c(!0, !2, 7 %% 3, 7 %/% 2, rank(v, 1), ranked(v, 1))",
            "v <- c(3, 1, 4)",
            &[1.0, 0.0, 1.0, 3.0, 2.0, 1.0],
        ),
        ("K <- 2 for (k in 1:K) { out[k] <- k }", "", &[1.0, 2.0]),
        ("k ~ dcat(c(0, 1)) out <- M[k, ]", "M <- matrix(1:4, 2)", &[2.0, 4.0]),
        ("k ~ dcat(c(0, 1)) j ~ dcat(c(1, 0)) out <- M[j, k]", "M <- matrix(1:4, 2)", &[3.0]),
        ("out ~ dinterval(2, c(1, 2, 3))", "", &[1.0]),
    ] {
        let found = out(source(&format!("z ~ dnorm(0, 1) {model}"), data));
        assert_eq!(found.len(), expected.len(), "{model}");
        for (&found, &expected) in found.iter().zip(expected) {
            assert_close(found, expected, model);
        }
    }
    let blocks = "var x[N], out[2]; data { N <- length(y) for (i in 1:N) { x[i] <- 2 * y[i] } } model { z ~ dnorm(0, 1) out[] <- x[] }";
    assert_eq!(out(source(blocks, "y <- c(1, 2)")), [2.0, 4.0]);
}

#[test]
fn a_link_is_fused_with_its_density_so_that_extreme_odds_stay_possible() {
    for link in ["logit", "probit", "cloglog"] {
        let source = Source {
            inits: "a <- 40".into(),
            ..source(&format!("a ~ dnorm(0, 1) {link}(p) <- a y ~ dbern(p) out <- a"), "y <- 0")
        };
        assert_eq!(out(source), [40.0]);
    }
}

#[test]
fn a_truncated_draw_has_its_law_however_far_out_its_bounds_are() {
    for (law, low) in [
        ("norm(0, 1)", 9),
        ("gamma(2, 1)", 40),
        ("t(0, 1, 3)", 50),
        ("weib(2, 1)", 4),
        ("lnorm(0, 1)", 200),
        ("logis(0, 1)", 20),
        ("pois(2)", 12),
        ("negbin(0.5, 2)", 20),
    ] {
        let (name, arguments) = law.split_once('(').unwrap();
        let is_count = ["pois", "negbin"].contains(&name);
        let above = |x: &str| format!("(1 - p{name}({x}, {arguments})");
        // The chance of a count's least value, or the share of the kept tail that lies beyond the draw.
        let statistic = match name {
            "norm" => "phi(-x[i]) / phi(-9) - 0.5".into(),
            "gamma" => "(1 + x[i]) * exp(40 - x[i]) / 41 - 0.5".into(),
            _ if is_count => format!(
                "(x[i] == {low}) - d{name}({low}, {arguments} / {}",
                above(&(low - 1).to_string())
            ),
            _ => format!("{} / {} - 0.5", above("x[i]"), above(&low.to_string())),
        };
        let gaps = out_after(
            source(
                &format!("for (i in 1:2000) {{ x[i] ~ d{law} T({low}, ) out[i] <- {statistic} }}"),
                "",
            ),
            1,
        );
        let error = (crate::math::variance(&gaps) / 2_000.0).sqrt();
        assert!(crate::math::mean(&gaps).abs() < 4.5 * error, "{law}");
    }
}

#[test]
fn every_gradient_is_the_slope_of_its_density() {
    let mut checked = 0;
    let sums = "a ~ dunif(0.1, 0.9) b ~ dgamma(2, 2) y ~ dnorm(sin(a) + cos(b) + tan(a) + asin(a) + acos(a) * atan(b) + tanh(b) + abs(a - b) \
        + loggam(b) + probit(a) + phi(b) + icloglog(b) + max(a, b) * min(a, b) + b^a + pbeta(a, b, 2) + pgamma(a, b, 1), 1)";
    for source in super::damage::sound_sources().into_iter().chain([source(sums, "y <- 1")]) {
        let model = compiled_for(&source, &request(&["nuts", "nuts-non-centred"]));
        for smooth in model.generals.iter().filter_map(|general| general.smooth.as_ref().ok()) {
            let scan = scan(&model, "asis");
            let mut state =
                scan.start(Start::towards([0.1, -0.1]), &mut random::stream(1, "slopes", 0));
            let before = &scan.complete(&mut state).unknowns;
            let machine = &mut model.layout.machine();
            let mut x = Vec::new();
            let mut slopes = Vec::new();
            let mut gradient = vec![0.0; smooth.dimension];
            machine.load(before);
            smooth.read(machine, &mut x);
            smooth.write(&x, machine);
            for (&now, &before) in machine.state().iter().zip(before) {
                assert_close(now, before, &source.model);
            }
            smooth.log_density(&x, Some(&mut gradient), machine, &mut slopes);
            for (place, slope) in gradient.into_iter().enumerate() {
                let [up, down] = [1e-6, -1e-6].map(|step| {
                    let mut x = x.clone();
                    x[place] += step;
                    smooth.log_density(&x, None, machine, &mut slopes)
                });
                assert!(
                    (slope - (up - down) / 2e-6).abs() < 1e-4 * (1.0 + slope.abs()),
                    "{slope} in {}",
                    source.model
                );
                checked += 1;
            }
        }
    }
    assert!(checked > 500);
}
