//! What comes with a model or its data, when they are copied from a script or a page, changes nothing.

use super::*;

const BODY: &str =
    "{\n  for (i in 1:N) { y[i] ~ dnorm(m, 1) } # model {\n  m ~ dnorm(0, 0.01) T(0, )\n}";
const DATA: &str = "list(N = 3, y = c(1.5, 0.5, 2))";

#[track_caller]
fn assert_same_draws(model: &str, data: &str) {
    let clean = draws(&source(&format!("model {BODY}"), DATA), 3, 1);
    assert_eq!(draws(&source(model, data), 3, 1), clean, "{model}\n{data}");
}

#[test]
fn a_model_is_found_in_its_wrapper() {
    for wrapper in [
        "cat(\"\nmodel BODY\n\", file = \"model.txt\")",
        "library(rjags)\nfit <- lm(y ~ 1)\nmodel_string <- \"model BODY\"\njags.model(textConnection(model_string), data = list(y = y))",
        "sink('m.bug')\ncat('model BODY', fill = TRUE)\nsink()",
        "modelString = “model BODY” # close quote",
        "```jags\nmodel BODY\n```",
        "Here is the model:\n\n```r\nwriteLines(\"model BODY\", \"m.txt\")\n```\nRun it.",
        "inits <- function() { list(m = 1) }\nmodel <- function() BODY\nfit <- jags(data, inits, model.file = model)",
        "code <- nimbleCode(BODY)",
    ] {
        assert_same_draws(&wrapper.replace("BODY", BODY), DATA);
    }
    for with_data in [
        "```\nmodel BODY\n```\nThe data:\n```r\nDATA\n```",
        "text <- 'model BODY'\ndat <- DATA\ninits <- function() list(m = runif(1))",
    ] {
        assert_same_draws(&with_data.replace("BODY", BODY).replace("DATA", DATA), "");
    }
    for before_bounds in ["%_% T(", ";T("] {
        assert_same_draws(&format!("f <- function() {}", BODY.replace("T(", before_bounds)), DATA);
    }
    let with_blocks =
        "cat(\"var out[2]; data { k <- 3 } model { z ~ dnorm(0, 1) out <- c(k, 4) }\")";
    assert_eq!(out(source(with_blocks, "")), [3.0, 4.0]);
}

#[test]
fn a_page_of_winbugs_holds_its_data_and_initial_values() {
    let model = "Example 3: a mean\nmodel { for (i in 1:N) { y[i] ~ dnorm(m, 1) } m ~ dflat() out <- c(m, y) }";
    for (below, is_guess) in [
        ("Data\nlist(N = 2, y = c(5, 6))\nInits\nlist(m = 9)\nlist(m = 0)", false),
        ("# Initial values\nlist(m = 9)\n# The data\nlist(N = 2,\n y = c(5, 6))", false),
        ("DATA list(N = 2)\ny[]\n5\n6 # last\nEND\n\nINITS list(m = 9)", false),
        ("Data\nlist(N = 2)\ny[ ]\n5\n6\nEND\nInits\nlist(m = 9)", false),
        ("list(N = 2, y = c(5, 6))\nlist(m = 9)", true),
    ] {
        let page = source(&format!("{model}\n{below}"), "");
        assert_eq!(compiled(&page).description.warnings.len(), usize::from(is_guess), "{below}");
        assert_eq!(out(page), [9.0, 5.0, 6.0], "{below}");
    }
}

#[test]
fn data_are_found_in_what_comes_with_them() {
    for data in [
        "Data:\nlist(N = 3, y = c(1.5, 0.5, 2))",
        "DATA list(N = 3, y = c(1.5, 0.5, 2))",
        "```r\nN <- 3\ny <- c(1.5, 0.5, 2)\n```",
        "```json\n{“N”: 3, “y”: [1.5, 0.5, 2], “site”: [“a”, “b”, “c”]}\n```",
        "```\ny,x\n1.5,1\n0.5,2\n2,3\n```\n",
        "| y | x |\n| --- | ---: |\n| 1.5 | 1 |\n| 0.5 | 2 |\n| 2 | 3 |\n",
        "# A tibble: 3 × 2\n      y     x\n  <dbl> <int>\n1   1.5     7\n2   0.5     8\n3   2       9\n",
        "‘N’ <- 3L; y <- c(1.5, 0.5, 2); none <- integer(0); names <- character(0)",
        "N <- 3\nd <- data.frame(y = c(1.5, 0.5, 2), site = c('a', 'b', 'c'), stringsAsFactors = FALSE)",
        "N <- 3L\nd <-\nstructure(list(y = c(1.5, 0.5, 2), site = structure(1:3, levels = c(\"a\", \"b\", \"c\"), class = \"factor\")), class = \"data.frame\", row.names = c(NA, -3L))",
        "Data\nlist(N = 3)\n# from table 2\ny[] x[]\n1.5 1 # first, and best\n0.5 2\n2 3\nEND\n# the end",
        "x[]\n1\n2\n3\nEND\n\ny[]\n1.5\n0.5\n2\nEND\n",
    ] {
        assert_same_draws(&format!("model {BODY}"), data);
    }
}

#[test]
fn r_s_calls_mean_what_they_mean_in_r() {
    for (call, expected) in [
        ("matrix(1:6, nc = 3, by = T)", &[1, 4, 2, 5, 3, 6][..]),
        ("matrix(nr = 2, 1:6, 3, TRUE)", &[1, 4, 2, 5, 3, 6]),
        ("matrix(byrow = TRUE, data = 1:6, 3)", &[1, 3, 5, 2, 4, 6]),
        ("array(dim = c(2, 2), 7)", &[7; 4]),
        ("rbind(1:2, 3, c(5, 6))", &[1, 3, 5, 2, 3, 6]),
        ("cbind(a = 1:2, b = 3:4)", &[1, 2, 3, 4]),
        ("rep(1:2, each = 2, 2)", &[1, 1, 2, 2, 1, 1, 2, 2]),
        ("rep(1:2, c(1, 3))", &[1, 2, 2, 2]),
        ("rep(1:2, len = 3)", &[1, 2, 1]),
        ("seq(9, 1, by = -4)", &[9, 5, 1]),
        ("seq(0, 6, length.out = 3)", &[0, 3, 6]),
        ("as.integer(c(1.9, numeric(2)))", &[1, 0, 0]),
    ] {
        let found = out(source("z ~ dnorm(0, 1) out <- c(x)", &format!("x <- {call}")));
        assert_eq!(found, Vec::from_iter(expected.iter().map(|&x| f64::from(x))), "{call}");
    }
}
