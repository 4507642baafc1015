use super::{
    checks,
    digest::Digest,
    findings,
    overview::{Overview, Sheet},
    report::Report,
    subject::{Provenance, Subject},
    verdict::{Theory, Verdict},
};
use crate::{
    data::Variable,
    engine::{
        Role,
        analysis::{Content, Panel},
    },
    experiment::link::Page,
    labs::own::Made,
    language::source::Source,
    plot::readout::Readout,
    random::{self, normal},
    report::lead::Lead,
};

fn page(model: &str, data: &str, query: &str) -> Page {
    let source = Source { model: model.into(), data: data.into(), ..Source::default() };
    Page::of_query(&Made::compile(source).unwrap().lab, query)
}

fn sheet(page: &Page) -> Sheet {
    let subject = Subject::of_lead(&Lead::of(page).unwrap());
    Overview::whole(&subject, &page.view.inquiry).sheet().unwrap()
}

fn titled<'a>(panels: &'a [Panel], title: &str) -> &'a Panel {
    panels
        .iter()
        .find(|panel| panel.title.starts_with(title))
        .unwrap_or_else(|| panic!("no {title}"))
}

/// The verdict on a sound node and another, whose draws are `draw(chain, last draw, noise)`.
fn verdict_on(draw: impl Fn(usize, f64, f64) -> f64) -> Verdict {
    let node = |name: &str, draw: &dyn Fn(usize, f64, f64) -> f64| {
        let chain = |chain| {
            let mut rng = random::stream(1, name, chain);
            let mut last = 0.0;
            Vec::from_iter((0..1000).map(|_| {
                last = draw(chain, last, normal(&mut rng));
                last
            }))
        };
        Digest::of(
            Role::Parameter.named(name, name),
            &Variable::new(name, (0..4).map(chain).collect()),
            0,
            400,
        )
    };
    let nodes = [node("a", &|_, _, noise| noise), node("u[7]", &draw)];
    Verdict::of(&nodes, &Provenance::default(), &Theory::default())
}

#[test]
fn the_verdict_is_about_every_node_and_every_chain() {
    assert_eq!(verdict_on(|_, _, noise| noise).marked(), "✓ Four chains agree");
    assert_eq!(
        verdict_on(|chain, _, noise| noise + if chain == 2 { 3.0 } else { 0.0 }).marked(),
        "⚠ Chain 3 strays from the others in u[7]"
    );
    assert_eq!(
        verdict_on(|chain, _, noise| noise + chain as f64).marked(),
        "⚠ The chains disagree on u[7]"
    );
    assert_eq!(verdict_on(|_, _, _| 1.0).marked(), "⚠ The chains are stuck in u[7]");
    assert_eq!(
        verdict_on(|_, last, noise| last + noise).marked(),
        "⚠ The posterior may be improper"
    );
}

#[test]
fn a_flat_prior_is_blamed_only_when_the_chains_run_off() {
    let logistic = "model { for (i in 1:4) { y[i] ~ dbern(ilogit(b * x[i])) } b ~ dflat() }";
    let verdict =
        |y| sheet(&page(logistic, &format!("list(x = c(-2, -1, 1, 2), y = c({y}))"), "")).verdict;
    assert_eq!(verdict("0, 0, 1, 1").headline, "The posterior looks improper");
    assert!(verdict("0, 1, 0, 1").is_sound);
}

#[test]
fn the_posterior_and_the_prior_are_drawn_at_their_true_heights() {
    // The posterior is Beta(5, 9), and the prior Beta(2, 2).
    let sheet = sheet(&page("model { y ~ dbin(p, 10) p ~ dbeta(2, 2) }", "y <- 3", "draws=10000"));
    let (_, panels) = &sheet.enlarged[0];
    let Content::Plot { figure, .. } = &panels[0].content else { panic!("no plot") };
    let Readout::Curves(curves) = &figure.readout else { panic!("no curves") };
    let truths: [fn(f64) -> f64; 2] =
        [|p| 6435.0 * p.powi(4) * (1.0 - p).powi(8), |p| 6.0 * p * (1.0 - p)];
    assert_eq!(curves.len(), 2);
    for (curve, truth) in curves.iter().zip(truths) {
        for &[p, height] in &curve.points {
            assert!((height - truth(p)).abs() < 0.15, "{} at {p}: {height}", curve.name);
        }
    }
}

#[test]
fn a_discrete_node_gets_bars_and_a_question_gets_its_probability() {
    let sheet = sheet(&page("model { k ~ dbin(0.5, 3) }", "", "ask-for=k >= 2; nothing"));
    let Content::Table(rows) = &sheet.panels[0].content else { panic!("no table") };
    assert!(rows[2][0] == "k >= 2" && (rows[2][1].parse::<f64>().unwrap() - 0.5).abs() < 0.02);
    assert!(sheet.problems[0].contains("“nothing” is neither"));
    let (_, panels) = &sheet.enlarged[0];
    let Content::Plot { figure, .. } = &panels[0].content else { panic!("no plot") };
    let Readout::Curves(curves) = &figure.readout else { panic!("no curves") };
    for (&[k, height], truth) in curves[0].points.iter().zip([0.125, 0.375, 0.375, 0.125]) {
        assert!(k.fract() == 0.0 && (height - truth).abs() < 0.02, "{k}: {height}");
    }
}

#[test]
fn levels_name_what_they_index_and_what_is_computed_from_that() {
    let model = "model {
        for (i in 1:N) { y[i] ~ dnorm(u[site[i]] + e[i], 1)  e[i] ~ dnorm(0, 1) }
        for (j in 1:2) { u[j] ~ dnorm(0, 1)  v[j] ~ dnorm(u[j], 1)  w[j] ~ dnorm(0, 1) }
    }";
    let page = page(model, "y,site,who\n1,north,Zed\n2,east,Al\n3,north,Mo\n", "");
    let labels =
        Vec::from_iter(page.experiment.quantities().into_iter().map(|quantity| quantity.label));
    assert_eq!(
        labels,
        ["e[Zed]", "e[Al]", "e[Mo]", "u[east]", "u[north]", "v[east]", "v[north]", "w[1]", "w[2]"]
    );
}

#[test]
fn replicates_pass_a_model_that_fits_and_show_up_one_that_does_not() {
    let mut rng = random::stream(3, "data", 0);
    let normals = Vec::from_iter((0..200).map(|_| normal(&mut rng)));
    let outside = |law: &str, value: &dyn Fn(usize, f64) -> f64| {
        let rows = normals
            .iter()
            .enumerate()
            .map(|(row, &z)| format!("{},{}\n", value(row, z), row as f64 / 50.0 - 2.0));
        let model = format!(
            "model {{ for (i in 1:N) {{ y[i] ~ {law} }} a ~ dnorm(0, 0.1) b ~ dnorm(0, 0.1) }}"
        );
        let panels =
            findings(&page(&model, &format!("y,x\n{}", String::from_iter(rows)), "draws=500"))
                .unwrap()
                .panels;
        let [_, outside, dots] =
            crate::tests::measured::numbers(&titled(&panels, "Could").note)[..]
        else {
            panic!("no counts")
        };
        outside / dots
    };
    let x = |row: usize| row as f64 / 50.0 - 2.0;
    let level = |z: f64| 0.5 * libm::erfc(-z / 2f64.sqrt());
    // A Poisson with a mean of 3, by inversion.
    let poisson = |z: f64| {
        [0.0498, 0.1991, 0.4232, 0.6472, 0.8153, 0.9161, 0.9665, 0.9881]
            .iter()
            .filter(|&&edge| edge < level(z))
            .count() as f64
    };
    assert!(outside("dnorm(a, exp(b))", &|_, z| z) <= 0.25);
    assert!(outside("dnorm(a, exp(b))", &|_, z| z.exp()) > 0.5);
    assert!(outside("dpois(exp(a))", &|_, z| poisson(z)) <= 0.25);
    assert!(outside("dpois(exp(a))", &|row, z| poisson(z) * (row % 2 * 2) as f64) > 0.5);
    assert!(outside("dbern(phi(a + b * x[i]))", &|row, z| f64::from(z < x(row))) <= 0.25);
    // The dots are groups by fitted chance, so the bend needs a slope that is clear enough to order them.
    let bent = |row: usize| 3.0 * x(row).powi(2) - 3.0 + 1.5 * x(row);
    assert!(outside("dbern(phi(a + b * x[i]))", &|row, z| f64::from(z < bent(row))) > 0.5);
}

#[test]
fn users_words_stay_text_in_the_rows_and_the_report() {
    let model = "model { for (i in 1:N) { y[i] ~ dnorm(u[g[i]], 1) } for (j in 1:2) { u[j] ~ dnorm(0, 1) } } # <script>";
    let page = page(
        model,
        "y,g\n1,<img src=x>\n2,</pre><b>\n3,</pre><b>\n",
        "ask-for=u[1]<u[2]&draws=200",
    );
    let (sheet, trial) = (sheet(&page), page.experiment.trials().next().unwrap());
    assert!(sheet.rows.contains("u[1]&lt;u[2]"));
    let (name, link) = ("<script>".into(), "https://example.org/#\"><script>".into());
    let html = Report {
        name,
        link,
        checks: checks::panels(&trial).unwrap(),
        posterior: trial.posterior,
        sheet,
    }
    .html();
    assert!(html.contains("u[&lt;img src=x&gt;]") && html.contains("Could the model have made y?"));
    assert!(["<script", "<img src=x", "</pre><b>"].iter().all(|markup| !html.contains(markup)));
}

#[test]
fn a_node_that_is_sometimes_undefined_has_no_figures() {
    for draws in [100, 300, 500] {
        let sheet = sheet(&page(
            "model { m ~ dnorm(0, 1) root <- sqrt(m) }",
            "",
            &format!("draws={draws}&ask-for=log(m) > -3"),
        ));
        let Content::Table(rows) = &sheet.panels[0].content else { panic!("no table") };
        assert!(rows[2][0] == "root" && rows[2][1..].iter().all(|cell| cell == "–"), "{rows:?}");
        assert!(sheet.problems[0].contains("Part of it is undefined"));
    }
}

#[test]
fn the_tightest_pair_is_not_one_node_twice() {
    let model = "model { P[1:2, 1:2] ~ dwish(R[,], 5) }";
    let paired = sheet(&page(model, "R <- matrix(c(1, 0, 0, 1), 2)", "draws=200")).paired;
    assert!(paired.len() == 2 && paired != ["P[2,1]", "P[1,2]"], "{paired:?}");
}

#[test]
fn a_level_is_that_of_its_own_array_where_one_name_ends_another() {
    let model = "model {
        for (i in 1:N) { y[i] ~ dnorm(u[a[i]] + mu[b[i]], 1e-9) }
        for (j in 1:2) { u[j] ~ dnorm(j, 1e6)  mu[j] ~ dnorm(10 * j, 1e6) }
    }";
    // Hull is the second of `a`, and the first of `b`.
    let page = page(
        model,
        "y,a,b\n0,Bath,Hull\n0,Hull,York\n0,Hull,York\n",
        "draws=100&ask-for=u[Hull] %2B mu[Hull]",
    );
    let Content::Table(rows) = &sheet(&page).panels[0].content else { panic!("no table") };
    assert!((rows[5][1].parse::<f64>().unwrap() - 12.0).abs() < 0.01, "{rows:?}");
}
