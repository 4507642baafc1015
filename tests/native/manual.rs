//! The manual's measured figures, against the command. A failure prints the text that would be right.

use crate::harness::*;
use serde_json::Value;

fn grouped(value: f64) -> String {
    match value.round() as u64 {
        small @ ..1_000 => small.to_string(),
        large => format!("{},{:03}", large / 1_000, large % 1_000),
    }
}

fn row(cells: impl IntoIterator<Item = String>) -> String {
    format!("| {} |", Vec::from_iter(cells).join(" | "))
}

fn ess_row(name: &str, race: &[Value], quantity: &str) -> String {
    row([name.into()]
        .into_iter()
        .chain(race.iter().map(|sampler| grouped(number(variable(sampler, quantity), "ess_bulk")))))
}

fn yu_meng() -> Vec<String> {
    let censored = |data| {
        race(&format!(
            "censored --data {data} --sampler standard --sampler asis --sampler asis:sweeps=100 --sampler direction"
        ))
    };
    let schemes = |data| {
        race(&format!(
            "poisson-ar1 --data {data} --sampler a --sampler b --sampler c --sampler d --sampler e"
        ))
    };
    let (data2, [standard, px_da, asis]) =
        (schemes("data2"), figures(&race("probit"), "beta[2]", "lag1"));
    vec![
        ess_row("`simulated`", &censored("simulated"), "beta[1]"),
        ess_row("`factorial`", &censored("factorial"), "beta[1]"),
        ess_row("`data1`, β₂", &schemes("data1"), "beta[2]"),
        ess_row("`data2`, β₂", &data2, "beta[2]"),
        ess_row("`data2`, ρ", &data2, "rho"),
        ess_row("`data2`, δ", &data2, "delta"),
        format!(
            "lag-1 is {px_da:.2} for PX-DA, {asis:.2} for ASIS and {standard:.2} for Albert–Chib"
        ),
    ]
}

fn meng_van_dyk() -> Vec<String> {
    let lags = |name: &str| {
        let values = draws(
            &format!("multivariate-t --sampler {} --chains 1 --draws 200000", name.to_lowercase()),
            "sigma[1,1]",
        );
        row([name.into()].into_iter().chain(
            [1, 2, 3, 5, 10, 20].map(|lag| format!("{:.2}", autocorrelation(&values, lag).abs())),
        ))
    };
    let table = json("sweep student-t --study table-1");
    let cells = list(&table["lines"]).iter().flat_map(|line| list(&line["cells"]));
    let gaps = Vec::from_iter(cells.map(|cell| number(cell, "paper") - number(cell, "estimate")));
    vec![
        lags("Standard"),
        lags("Marginal"),
        format!("are up to {:.2} lower", gaps.into_iter().fold(0.0, f64::max)),
    ]
}

fn tanner_wong() -> Vec<String> {
    let modes = |name: &str, step: &str| {
        let modes = table_numbers(&panel(
            &format!("latent-class --tab ip --set p_step={step}"),
            "The two modes",
        ));
        format!("| {name} | {:.3} | {:.3} |", modes[0][1], modes[1][1])
    };
    let top = &json("fit latent-class --draws 20")["methods"][0]["estimate"];
    let [upper, lower] = ["a_married=1[1]", "a_married=1[2]"].map(|name| number(top, name));
    vec![
        modes("Dirichlet process", "dirichlet"),
        modes("Conjugate P-step", "conjugate"),
        format!("| Maximum likelihood | {lower:.3} | {upper:.3} |"),
    ]
}

fn liu() -> Vec<String> {
    let rates =
        &table_numbers(&panel("missing-normal --tab autocovariance", "Rate ρ in a fit of Cρⁿ"))[0];
    let arrivals = table_numbers(&panel("motif --tab starts", "Arrivals"));
    let sites =
        numbers_in(&panel("motif --sampler shift --tab sites", "Most likely sites")["note"]);
    vec![
        format!(
            "decay at {:.2} and {:.2} a lag. That is a ratio of {:.1} in the rates, and of {:.1} in",
            rates[0], rates[1], rates[2], rates[3]
        ),
        format!(
            "reaches it in {}, and with the shift step in all {}, the slowest after {} sweeps",
            arrivals[0][0], arrivals[1][0], arrivals[1][1]
        ),
        format!("a log score of {}", sites[0]),
        format!("Our first choices hit {} of", sites[1]),
        format!("In {} sequences", sites[2]),
    ]
}

fn lewandowski() -> Vec<String> {
    let counts = |lab: &str| {
        [0, 1].map(|k| {
            grouped(number(&json(&format!("fit {lab} --draws 20"))["methods"][k], "iterations"))
        })
    };
    let ([a, b], [c, d]) = (counts("robit --set nu=2"), counts("probit"));
    let shown = json("show nile --tab coverage");
    let notes = list(&shown["panels"]).iter().map(|panel| &panel["note"]);
    let coverage = numbers_in(
        notes.into_iter().find(|note| note.to_string().contains("coverage runs")).unwrap(),
    );
    vec![
        format!("EM takes {a} iterations and PX-EM {b}. For `probit` they take {c} and {d}"),
        format!("cover from {:.2} to {:.2}", coverage[0], coverage[1]),
    ]
}

#[test]
#[ignore = "long"]
fn the_pages_on_the_papers_give_the_commands_figures() {
    let pages = [
        ("yu-meng", yu_meng()),
        ("meng-van-dyk", meng_van_dyk()),
        ("tanner-wong", tanner_wong()),
        ("liu", liu()),
        ("lewandowski", lewandowski()),
    ];
    let mut missing = Vec::new();
    for (page, passages) in pages {
        let text = manual(&format!("labs/{page}.md"));
        missing.extend(
            passages
                .into_iter()
                .filter(|passage| !text.contains(passage))
                .map(|passage| format!("{page}: {passage}")),
        );
    }
    assert!(missing.is_empty(), "\n{}", missing.join("\n"));
}

#[test]
fn the_table_of_labs_lists_them_all() {
    for lab in list(&json("list")["labs"]) {
        assert!(
            manual("labs.md").contains(&format!("| [`{}`]", lab["id"].as_str().unwrap())),
            "{lab}"
        );
    }
}

#[test]
fn every_link_in_the_plans_for_a_class_opens() {
    let page = manual("teaching.md");
    let links = Vec::from_iter(
        page.split('`').filter(|piece| piece.starts_with("#/") && piece.contains('?')),
    );
    assert!(links.len() > 10);
    for link in links {
        assert!(!race(&format!("{link} --draws 10")).is_empty());
    }
}
