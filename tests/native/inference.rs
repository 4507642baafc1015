//! A whole analysis by the command: criteria, comparisons, thinning and CODA.

use crate::{harness::*, typed::fitting_samplers};
use serde_json::Value;
use std::process::Command;

const FALLS: &str = "data/models/falls.bug --data data/models/falls.csv";

fn example(name: &str) -> String {
    format!("data/models/{name}.bug --data data/models/{name}.json")
}

fn written(name: &str, model: &str, data: &str) -> String {
    let model = scratch_file(&format!("inference-{name}.bug"), model);
    format!("{model} --data {}", scratch_file(&format!("inference-{name}.txt"), data))
}

fn saved(name: &str, arguments: &str) -> String {
    let path = scratch(&format!("{name}.json")).display().to_string();
    text(&format!("run {arguments} --save {path}"));
    path
}

/// The reference has 20,000 draws, and allows 0.3. Where k is over 0.7, LOO has no finite variance, and gets 1.
#[test]
#[ignore = "long"]
fn every_samplers_criteria_match_jags_and_loo() {
    for row in reference("fit.csv") {
        let model = example(row.text("model"));
        for sampler in
            race(&format!("{model}{} --draws 25000 --criteria", fitting_samplers(&model)))
        {
            for key in
                ["mean_deviance", "p_v", "elpd_waic", "p_waic", "elpd_loo", "se_elpd_loo", "p_loo"]
            {
                let allowed =
                    if key.ends_with("loo") && row.number("greatest_k") > 0.7 { 1.0 } else { 0.3 };
                let ours = number(&sampler["criteria"], key);
                assert!(
                    (ours - row.number(key)).abs() < allowed,
                    "{model} {} {key}: {ours}",
                    sampler["id"]
                );
            }
        }
    }
}

#[test]
fn the_criteria_are_of_the_very_draws_whatever_the_sampler() {
    let samplers = "--sampler as-written --sampler collapsed --sampler marginal --sampler nuts";
    for sampler in race(&format!(
        "{} {samplers} --monitor deviance --draws 200 --thin 2 --criteria",
        example("eight_schools")
    )) {
        let (deviance, criteria) = (variable(&sampler, "deviance"), &sampler["criteria"]);
        let penalty = number(deviance, "sd").powi(2) / 2.0;
        for (key, expected) in [
            ("mean_deviance", number(deviance, "mean")),
            ("p_v", penalty),
            ("dic", number(deviance, "mean") + penalty),
        ] {
            assert!((number(criteria, key) - expected).abs() < 1e-8, "{} {key}", sampler["id"]);
        }
    }
}

#[test]
fn loo_matches_leaving_each_observation_out_exactly() {
    let y = [0.3, -1.2, 0.8, 2.1, 0.1, 0.5];
    let model = "model { for (i in 1:6) { y[i] ~ dnorm(mu, 1) } mu ~ dnorm(0, 1) }";
    let arguments = written("exact", model, &format!("{{\"y\": {y:?}}}"));
    // Given the other five, y is normal about their sum over 6, with a variance of 1 + 1/6.
    let (total, variance) = (y.iter().sum::<f64>(), 7.0 / 6.0);
    let log_density = |y: &f64| {
        -0.5 * ((y - (total - y) / 6.0).powi(2) / variance
            + (std::f64::consts::TAU * variance).ln())
    };
    let ours =
        number(&race(&format!("{arguments} --draws 10000 --criteria"))[0]["criteria"], "elpd_loo");
    assert!((ours - y.iter().map(log_density).sum::<f64>()).abs() < 0.03, "{ours}");
}

#[test]
fn a_high_k_names_its_observation() {
    let criteria =
        &race(&format!("{} --sampler asis --criteria", example("vaso_probit")))[0]["criteria"];
    assert_eq!(criteria["high_k"][0]["name"], "constricted[32]");
    assert!(
        number(criteria, "greatest_k") > 0.7
            && criteria["warnings"][0].as_str().unwrap().contains("constricted[32]")
    );
}

#[test]
fn a_censored_value_counts_by_the_probability_of_its_interval() {
    let data = "list(y = c(0, 1, 1, 0, 1, 1, 1), x = c(-2, -1, 0, 0.5, 1, 2, 3))";
    let loo = |name, observation: &str| {
        let model = format!("model {{ for (i in 1:7) {{ {observation} }} b ~ dnorm(0, 1) }}");
        let arguments = format!(
            "{} --sampler as-written --draws 20000 --criteria",
            written(name, &model, data)
        );
        number(&race(&arguments)[0]["criteria"], "mean_deviance")
    };
    let latent = loo("latent", "y[i] ~ dinterval(z[i], 0) z[i] ~ dnorm(b * x[i], 1)");
    assert!((latent - loo("probit", "y[i] ~ dbern(phi(b * x[i]))")).abs() < 0.05, "{latent}");
}

#[test]
fn past_the_limit_on_memory_the_criteria_use_fewer_draws_and_say_so() {
    let rows = String::from_iter((0..4000).map(|row| format!("{}\n", f64::from(row % 7) / 3.0)));
    let model = "model { for (i in 1:N) { y[i] ~ dnorm(mu, 1) } mu ~ dnorm(0, 1) }";
    let criteria = &race(&format!("{} --criteria", written("many", model, &format!("y\n{rows}"))))
        [0]["criteria"];
    assert_eq!(
        (&criteria["draws"], &criteria["remarks"][0]),
        (&5000.into(), &"To save memory, they use one draw in 2.".into())
    );
}

#[test]
fn thinning_keeps_every_nth_draw_of_the_same_chain() {
    for (target, quantity) in [
        ("two-level --sampler sufficient".into(), "theta"),
        (format!("{FALLS} --sampler asis"), "sigma"),
    ] {
        let all = draws(&format!("{target} --chains 1 --draws 300"), quantity);
        let thinned = draws(&format!("{target} --chains 1 --draws 100 --thin 3"), quantity);
        assert_eq!(thinned, Vec::from_iter(all.into_iter().skip(2).step_by(3)));
    }
    assert_refused("run two-level --thin 0", "thin must be a whole number from 1");
}

#[test]
fn a_constant_called_thin_keeps_its_key() {
    let arguments = written("thin", "model { x ~ dnorm(thin, 100) }", "thin <- 1");
    let summary = json(&format!("run {arguments} --set thin=7 --thin 2"));
    let again = json(&format!("run {}", summary["link"].as_str().unwrap()));
    assert_eq!(again["thin"], 2);
    assert!((number(variable(&again["samplers"][0], "x"), "mean") - 7.0).abs() < 0.01);
}

#[test]
fn replicates_are_not_watched_unless_asked_for_and_exports_keep_jagss_names() {
    let falls = "tests/reference/hard/falls.bug --data tests/reference/hard/falls.csv --sampler asis --draws 20";
    let header =
        |flags| text(&format!("run {falls} {flags} --out -")).lines().next().unwrap().to_owned();
    assert!(
        header("").contains("u[12]") && header("").contains("bpv") && !header("").contains("y.rep")
    );
    assert!(header("--monitor y.rep").contains("y.rep[150]"));
    assert!(text(&format!("run {falls}")).contains("u[1]: Bath, u[2]: Derby"));
}

#[test]
fn a_refusal_for_size_names_the_monitors_that_cause_it() {
    let arguments =
        written("size", "model { for (i in 1:1500) { u[i] ~ dnorm(m, 1) } m ~ dnorm(0, 1) }", "");
    assert_refused(
        &format!("run {arguments} --draws 100000"),
        "It would fit without u. Monitor only m,",
    );
}

#[test]
fn results_take_the_released_name_summary() {
    let table = panel(&format!("{FALLS} --tab summary"), "Monitored nodes");
    assert!(table["note"].as_str().unwrap().starts_with("✓ Four chains agree."));
    assert!(list(&table["rows"]).iter().any(|row| row[0] == "u[Hull]"));
}

#[test]
fn two_models_are_compared_and_other_observations_are_refused() {
    let mixed = saved("mixed", &format!("{FALLS} --draws 1000"));
    let pooled =
        saved("pooled", "data/models/falls_pooled.bug --data data/models/falls.csv --draws 1000");
    let compared = json(&format!("compare {pooled} {mixed}"));
    let [best, other] = list(&compared["models"]) else { panic!("not two models") };
    let elpd = |model: &Value| number(&model["criteria"], "elpd_loo");
    assert_eq!([&best["name"], &other["name"]], ["mixed", "pooled"]);
    assert!((number(&other["difference"], "elpd_loo") - (elpd(other) - elpd(best))).abs() < 1e-9);
    assert!(compared["finding"].as_str().unwrap().starts_with("“mixed” predicts best"));
    assert!(list(&compared["shared"]).iter().any(|node| node["name"] == "RR"));

    let of = |name, law: &str, data| {
        saved(
            name,
            &written(
                name,
                &format!("model {{ for (i in 1:3) {{ y[i] ~ {law} }} m ~ dexp(1) }}"),
                data,
            ),
        )
    };
    let counts = of("counts", "dpois(m)", "y <- c(1, 2, 3)");
    assert_refused(
        &format!("compare {counts} {mixed}"),
        "“counts” has 3 observations, and “mixed” has 150",
    );
    assert_refused(
        &format!("compare {counts} {}", of("edited", "dpois(m)", "y <- c(1, 2, 4)")),
        "y[3] is 4",
    );
    assert_refused(
        &format!("compare {counts} {}", of("normal", "dnorm(m, 1)", "y <- c(1, 2, 3)")),
        "“normal” a density",
    );
    assert_refused(
        &format!("compare {counts} two-level"),
        "not an experiment on a model of your own",
    );
    assert_refused("run two-level --criteria", "only with a model of your own");
}

#[test]
fn no_model_is_preferred_on_criteria_that_leave_out_part_of_the_fit() {
    let data = "list(y = c(0, 0, 9, 0, 4, 0, 7, 12, 0, 3), zero = c(0, 0, 0, 0, 0, 0, 0, 0, 0, 0))";
    let of = |name, relations: &str| {
        let model =
            format!("model {{ for (i in 1:10) {{ {relations} }} m ~ dexp(0.1) p ~ dunif(0, 1) }}");
        saved(name, &written(name, &model, data))
    };
    let inflated = of("inflated", "y[i] ~ dpois(m * z[i] + 1e-9) z[i] ~ dbern(p)");
    let trick =
        |name, constant| of(name, &format!("zero[i] ~ dpois({constant} + m - y[i] * log(m))"));
    for (models, cause) in [
        ([inflated, of("plain", "y[i] ~ dpois(m)")], "given the discrete “z”"),
        ([trick("hundred", 100), trick("thousand", 1000)], "zeros or ones trick"),
    ] {
        let compared = json(&format!("compare {}", models.join(" ")));
        assert!(
            compared["finding"]
                .as_str()
                .unwrap()
                .ends_with("measure the same thing, so no model is preferred.")
        );
        assert!(
            compared["warnings"][0].as_str().unwrap().contains(cause),
            "{}",
            compared["warnings"]
        );
    }
}

#[test]
fn intervals_are_data_a_bound_is_not_and_a_sum_has_no_criteria() {
    let censored = |name, cut| {
        let model = "model { for (i in 1:2) { t[i] ~ dexp(r) over[i] ~ dinterval(t[i], cut) } r ~ dexp(1) }";
        saved(
            name,
            &written(name, model, &format!("list(t = c(1, NA), over = c(0, 1), cut = {cut})")),
        )
    };
    assert_refused(
        &format!("compare {} {}", censored("early", 2), censored("late", 9)),
        "different intervals for over[2]",
    );
    let first =
        |name, model, data| race(&format!("{} --criteria", written(name, model, data))).remove(0);
    let bounded = first(
        "bound",
        "model { y ~ dnorm(m, 1) m ~ dnorm(0, 1) one ~ dinterval(m, 0) }",
        "list(y = 2, one = 1)",
    );
    assert_eq!(bounded["criteria"]["observations"], 1);
    let summed =
        first("sum", "model { y ~ dsum(a, b) a ~ dpois(m) b ~ dpois(1) m ~ dexp(1) }", "y <- 4");
    assert!(
        summed["criteria"].is_null()
            && summed["why_no_criteria"].as_str().unwrap().contains("Only a sum")
    );
}

#[test]
fn two_columns_that_code_one_array_differently_get_a_warning() {
    let model = "model { for (i in 1:N) { y[i] ~ dnorm(a[home[i]] - a[away[i]], 1) } for (j in 1:3) { a[j] ~ dnorm(0, 1) } }";
    let is_warned = |name, rows| {
        let output = execute(&format!(
            "run {} --draws 20",
            written(name, model, &format!("y,home,away\n{rows}"))
        ));
        String::from_utf8_lossy(&output.stderr).contains("both index `a`, but hold different texts")
    };
    assert!(is_warned("uneven", "1,ants,bees\n2,bees,cats\n"));
    assert!(!is_warned("even", "1,ants,bees\n2,bees,cats\n0,cats,ants\n"));
}

#[test]
#[ignore = "needs R"]
fn rs_coda_reads_the_export() {
    let folder = scratch("coda");
    let sampler = &race(&format!(
        "{} --sampler as-written --draws 50 --thin 4 --chains 3 --coda {}",
        example("jaws"),
        folder.display()
    ))[0];
    let script = "invisible(source('CODAread.R')); cat(nchain(draws), start(draws), end(draws), thin(draws), '\\n'); \
                  means <- colMeans(as.matrix(draws)); cat(sprintf('%s %.15g', names(means), means), sep = '\\n')";
    let output = Command::new("Rscript").args(["-e", script]).current_dir(folder).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let printed = String::from_utf8(output.stdout).unwrap();
    let mut lines = printed.lines();
    assert_eq!(lines.next(), Some("3 204 400 4 "));
    assert_eq!(lines.clone().count(), list(&sampler["variables"]).len());
    for (name, mean) in lines.map(|line| line.split_once(' ').unwrap()) {
        assert!(
            (mean.parse::<f64>().unwrap() - number(variable(sampler, name), "mean")).abs() < 1e-9,
            "{name}"
        );
    }
}
