//! What Mixwell writes.

use crate::{
    data::Table,
    experiment::{link::Page, saved::Saved},
    export::{
        picture::{Picture, colour},
        summary::Format,
    },
    plot::figure::{Figure, Ink, Series},
    report::summary::Scores,
};
use proptest::prelude::*;

#[test]
fn users_names_stay_text_in_csv_latex_and_svg() {
    let scores = [Scores::new("", "=SUM(A1), \\input{x} 5%", &[&[1.0, 2.0]], None)];
    assert!(Format::Csv.write(&scores).contains(r#","'=SUM(A1), \input{x} 5%",1.5,"#));
    assert!(
        Format::Latex.write(&scores).contains(r"=SUM(A1), \textbackslash{}input\{x\} 5\% & 1.5")
    );
    let figure = Figure::around(["</text><script>", "y"], &[[0.0, 0.0], [1.0, 1.0]], "a & b");
    let svg = Picture { figure, title: "<t>".into(), link: "#/a?b&c".into(), aspect: 0.6 }.svg();
    assert!(
        ["&lt;/text&gt;&lt;script&gt;", "<desc>a &amp; b", "<title>&lt;t&gt;", "#/a?b&amp;c"]
            .iter()
            .all(|part| svg.contains(part))
    );
}

#[test]
fn latex_needs_no_package_for_any_letter() {
    assert_eq!(
        super::latex::escaped("σ² μ₁ q̃ β̂ Σ é µ 高"),
        r"$\sigma$\textsuperscript{2} $\mu$\textsubscript{1} \~{q} $\hat{\beta}$ $\Sigma$ \'{e} $\mu$ [U+9AD8]"
    );
}

#[test]
fn pictures_have_the_colours_of_the_light_theme() {
    let theme = include_str!("../../static/styles/theme.css");
    let series =
        (0..Series::COUNT).map(|index| (format!("series-{index}"), Ink::Series(Series(index))));
    let others = [
        ("text", Ink::Text),
        ("muted", Ink::Muted),
        ("rule", Ink::Rule),
        ("high", Ink::High),
        ("low", Ink::Low),
    ];
    for (name, ink) in series.chain(others.map(|(name, ink)| (name.into(), ink))) {
        assert!(theme.contains(&format!("--{name}: {};", colour(ink))), "{name}");
    }
}

#[test]
fn a_version_1_file_opens_and_a_later_one_is_refused() {
    let text = r##"{"format":"mixwell-experiment","version":1,"link":"#/missing-normal?v=1&file=mine&seed=3","columns":[{"name":"x","values":[1.5,null]},{"name":"y","values":[2,3]}]}"##;
    let (page, problems) = Saved::read(text.as_bytes()).unwrap().page();
    assert_eq!((problems, page.experiment.schedule.seed), (vec![], 3));
    assert_eq!(
        *page.experiment.posterior.table(),
        Table::new([("x", vec![1.5, f64::NAN]), ("y", vec![2.0, 3.0])])
    );
    assert!(Saved::read(text.replace(":1,", ":3,").as_bytes()).unwrap_err().contains("version 3"));
    assert!(
        Saved::read(text.replace("[2,3]", "[2]").as_bytes()).unwrap().page().1[0]
            .contains("“y” is damaged")
    );
}

proptest! {
    #![proptest_config(proptest::test_runner::Config { cases: 60, ..crate::seeded() })]
    #[test]
    fn any_data_come_back_from_a_saved_file(values in prop::collection::vec(-1e9..1e9f64, 5..400), name in r#"[a-zé0-9#,"&=<]([a-z ,"]{0,5}[a-z0-9])?"#) {
        let mut page = Page::from_link("#/student-t?nu=3&tab=cloud").0;
        page.experiment = page.experiment.with_table(&name, Table::new([(name.clone(), values)])).unwrap();
        prop_assert_eq!(Saved::read(Saved::of(&page).write().as_bytes()).unwrap().page(), (page, vec![]));
    }
}
