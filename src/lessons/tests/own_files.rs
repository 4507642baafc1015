use crate::lessons::{
    Document, OWN, catalogue,
    lesson::Lesson,
    mistakes,
    own::{self, Handout, Opened},
    work::Work,
};
use proptest::prelude::*;

fn html(body: &str) -> Result<String, String> {
    let text = format!("# Title\n\n## Stop\n\n#/two-level\n\n{body}");
    Document::Stop { lesson: OWN.into(), own_text: Some(text), stop: 1 }.html()
}

fn opened(text: &str) -> Result<Opened, String> {
    own::open(text.as_bytes(), &Work::default())
}

#[test]
fn a_pasted_address_is_the_stops_workbench() {
    for line in [
        "https://example.org/m/#/probit?v=1&prior_sd=2",
        "<https://example.org/#/probit?v=1&prior_sd=2>",
        "[Open](#/probit?v=1&prior_sd=2)",
    ] {
        let link = opened(&format!("\u{feff}# T\r\n\r\n## One\r\n\r\n{line}\r\n")).unwrap().link;
        assert!(link.starts_with("#/probit?v=1&prior_sd=2&lesson=own-"), "{link}");
    }
}

#[test]
fn a_file_that_is_no_lesson_is_told_what_it_lacks() {
    for (text, lack) in [
        ("Hello", "its title"),
        ("# T\n\nHello", "at least one stop"),
        ("# T\n\n## One\n\nHello", "needs a Mixwell link"),
        ("# T\n\n## One\n\nHello\n#/probit", "Line 6: this link sets no stage"),
    ] {
        assert!(opened(text).unwrap_err().contains(lack));
    }
}

#[test]
fn an_authors_mistakes_are_told_by_line() {
    for (body, mistake) in [
        (
            "[](live:lag1/ancillary)",
            "Line 7: the sampler “ancillary” is not on the stage, which has: asis",
        ),
        ("a\n[b](task:lag1/2/under/0.5)", "Line 8: the sampler “2” is not"),
        ("[b](task:lag1/1/below/0.5)", "Line 7: “lag1/1/below/0.5” should read"),
        ("[b](task:lag2/1/under/0.5)", "lag2"),
        ("[b](task:lag1/1/under/0.5?alpha=1)", "Line 7: in the task’s solution"),
        ("[b](term:esss)", "esss"),
        ("## Two\n\nOpen this:\n#/probit", "Line 10: this link sets no stage"),
        ("## Two\n\n#/probit?nu=1", "Line 9: in the stage’s link"),
        ("### Predict\n\n- [x] a\n- [ ] b", "Line 7: this Predict has no “### Why”"),
        ("- [ ] a\n- [ ] b\n\n### Why\n\nSo.", "Line 7: no choice is marked"),
        ("### In your own words", "Line 7: this heading is not “### In your words”"),
        ("#### Why?", "Line 7: this heading is not “### Why”"),
        ("## Recap", "Line 7: this heading is not “# Recap”"),
        ("- [x] a\n- [] b\n- [](live:lag1/1)\n\n### Why", "Line 8: this is no choice"),
        ("### Predict\n\n- a\n- b", "Line 7: this Predict has no choices"),
    ] {
        let found = opened(&format!("# T\n\n## One\n\n#/two-level?sampler=asis\n\n{body}"))
            .unwrap()
            .mistakes;
        assert!(found.len() == 1 && found[0].contains(mistake), "{body}: {found:?}");
    }
    let added = "# T\n\n## One\n\n#/two-level?sampler=asis\n\n[](live:lag1/ancillary) [b](task:lag1/ancillary/under/1?sampler=ancillary)";
    assert_eq!(opened(added).unwrap().mistakes, [""; 0]);
}

#[test]
fn no_lesson_that_ships_has_one() {
    for (id, text) in catalogue::COURSE.iter().chain(catalogue::GALLERY) {
        assert_eq!(mistakes::of(&Lesson::parse(id, text).unwrap(), text), [""; 0], "{id}");
    }
}

#[test]
fn a_lessons_text_is_never_markup() {
    let attempts = [
        "<script>alert(1)</script>",
        "a <img src=x onerror=alert(1)> b",
        "![a](https://example.org/a.png)",
        "[a](javascript:alert(1))",
        "[a](<#/x\" onclick=\"alert(1)>)",
        "[a](<task:x\"onclick=\"alert(1)?\"onclick=\"x>)",
        r"$\text{<img src=x>}$ and $\operatorname{<script>}$ and $\<script>$",
        r#"$\operatorname{<mi/onclick="x">}$"#,
        "### <script>",
        "```\"><script>\n<script>\n```",
    ];
    for attempt in attempts {
        let html = html(attempt).unwrap();
        assert!(
            ["<script", "<img", "javascript:", "<mi/", "\"onclick", "\" onclick"]
                .iter()
                .all(|danger| !html.contains(danger)),
            "{html}"
        );
    }
    let usual = r"$$\begin{aligned} \hat\theta &< \sqrt[3]{\frac{a}{b}} \\ \operatorname{Var} x &= \binom{n}{k} \begin{pmatrix} 1 & \color{red} 2 \end{pmatrix} \end{aligned}$$";
    assert!(!html(usual).unwrap().contains("problem"), "{:?}", html(usual));
    assert!(html("<b>bold</b> $x^2$").unwrap().contains("&lt;b&gt;bold&lt;/b&gt; <math"));
}

#[test]
fn ordinary_latex_is_typeset_and_references_cross_stops() {
    for command in
        ["textbf", "textit", "texttt", "textrm", "textsf", "cancel", "bcancel", "underbrace"]
    {
        let html = html(&format!(r"$\{command}{{a}}$")).unwrap();
        assert!(html.contains("<math") && !html.contains("problem"), "{command}: {html}");
    }
    let later = "## Later\n\n$$a \\label{one}$$\n\n$$\\begin{equation} b \\label{loading} \\end{equation}$$";
    let first = html(&format!("By $\\eqref{{loading}}$ and \\eqref{{one}}.\n\n{later}")).unwrap();
    assert!(first.find("(2)").unwrap() < first.find("(1)").unwrap(), "{first}");
    let disturbing =
        html(r"$$a \label{loading}$$ $\eqref{loading}$ $\href{javascript:x}{b}$").unwrap();
    assert!(!disturbing.contains("loading") && !disturbing.contains("href=\"java"), "{disturbing}");
}

proptest! {
    #![proptest_config(crate::seeded())]
    #[test]
    fn no_text_makes_the_reader_panic(body in r"(\$|\$\$|\\frac|\\|[{}^_]|#{1,4} |\n|\n\n|- \[x\] |> |\[a\]\((task|live|term):|\)|\||-|<i|[a-cé ]){0,40}") {
        prop_assert!(!html(&body).unwrap().contains("<i>"));
        let text = format!("# Title\n\n## Stop\n\n#/two-level\n\n{body}");
        prop_assert!(opened(&text).is_ok() && Handout::of(&text).is_ok());
    }
}
