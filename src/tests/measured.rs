//! Runs a link as the page would, and reads figures off it.

use crate::{
    engine::analysis::{Content, Panel, Reads},
    experiment::{link::Page, tab::Tab},
    inference::{
        self,
        comparison::{Comparison, Entrant, Fitted},
    },
    lessons::measure,
    report::results::Results,
    run::analysis::Show,
};

pub fn open(link: &str) -> (Page, Results) {
    let (page, problems) = Page::from_link(link);
    assert_eq!(problems, [""; 0], "{link}");
    let results = Results::compute(&page).unwrap();
    (page, results)
}

/// The panels of the open tab, if it is a lab's own.
pub fn panels(page: &Page, results: &Results) -> Option<Vec<Panel>> {
    let analysis = match page.view.tab {
        Tab::Analysis(analysis) => analysis,
        Tab::Results => {
            // The page draws these rows from the first table.
            let rows = Panel::words("Single nodes", "");
            return Some([inference::findings(page).unwrap().panels, vec![rows]].concat());
        }
        Tab::Compare => return Some(compared(page).panels()),
        _ => return None,
    };
    let mut show = Show::new(page, analysis);
    for (index, card) in
        results.cards.iter().enumerate().filter(|_| analysis.reads != Reads::Nothing)
    {
        show.enter(&page.experiment, index, card.run.as_ref().unwrap(), analysis.reads);
    }
    Some(show.findings().unwrap().panels)
}

/// The page's model, and the example that it is to be compared with.
fn compared(page: &Page) -> Comparison {
    let (rival, _) = Page::from_link(&format!("#/model?example={}", page.view.inquiry.rivals));
    let entrant = |page: &Page| Entrant {
        name: page.experiment.lab().name.to_string(),
        model: Fitted::of(page).unwrap(),
    };
    Comparison::new(vec![entrant(page), entrant(&rival)]).unwrap()
}

pub fn numbers(text: &str) -> Vec<f64> {
    let text = text.replace('−', "-").replace(',', "");
    text.split_whitespace()
        .filter_map(|word| word.trim_end_matches(['.', ';']).parse().ok())
        .collect()
}

/// A card's score, "cell/TITLE/ROW/COLUMN" of a table, or "finding/TITLE/N" of a panel's words.
pub fn value(claim: &str, opened @ (page, results): &(Page, Results)) -> f64 {
    let panel = |title: &str| {
        panels(page, results)
            .unwrap()
            .into_iter()
            .find(|panel| panel.title.starts_with(&title.replace('_', " ")))
            .unwrap()
    };
    let index = |text: &str| text.parse::<usize>().unwrap();
    match Vec::from_iter(claim.split('/'))[..] {
        ["cell", title, row, column] => value(&format!("cell/{title}/{row}/{column}/1"), opened),
        ["cell", title, row, column, place] => match panel(title).content {
            Content::Table(rows) => {
                numbers(&rows[index(row)][index(column)].replace(['(', ')', '\u{a0}'], " "))
                    [index(place) - 1]
            }
            Content::Plot { .. } => panic!("{title} is no table"),
        },
        ["finding", title, place] => match panel(title) {
            Panel { content: Content::Plot { figure, .. }, .. } => {
                numbers(&figure.description)[index(place) - 1]
            }
            Panel { note, .. } => numbers(&note)[index(place) - 1],
        },
        [score, sampler] => {
            measure::score(score, sampler, results, &[]).map_or(f64::NAN, |(value, _)| value)
        }
        _ => panic!("{claim} is no claim"),
    }
}
